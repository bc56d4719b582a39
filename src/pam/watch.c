/* SPDX-License-Identifier: BSD-3-Clause */
#include "pam/watch.h"

#include "pam/prompts.h"

#include <stdio.h>
#include <stdlib.h>
#include <string.h>
#include <unistd.h>

/* The type of the item PAM_FAIL_DELAY; see pam_fail_delay(3). */
union delay {
    const void *item;
    void (*function)(int status, unsigned microseconds, void *context);
};

enum duty { DUTY_NONE, DUTY_REVIEW, DUTY_BAR };

struct watch {
    const struct watch *self; /* comes first; see end_of_change() */
    pam_handle_t *pamh;
    /* What the handle had before: the caller's own, or those of an earlier watch. */
    struct pam_conv conversation;
    union delay delay;

    bool saw_prompt;
    enum duty duty;
    struct pam_step step;
    review_function *review;
    int tries;
};

static void discard(struct pam_response *responses, int count)
{
    for (int i = 0; i < count; i++) {
        if (responses[i].resp)
            explicit_bzero(responses[i].resp, strlen(responses[i].resp));
        free(responses[i].resp);
    }
    free(responses);
}

static int review_answers(struct watch *watch, int count, const struct pam_message **messages,
                          const struct pam_response *responses)
{
    int result = PAM_SUCCESS;

    /* libpam frees the name when a module changes it. */
    watch->step.user = step_item(watch->pamh, PAM_USER);
    if (!watch->step.user)
        return PAM_USER_UNKNOWN;
    for (int i = 0; i < count && result == PAM_SUCCESS; i++)
        if (responses[i].resp && prompt_kind(watch->pamh, messages[i]) != PROMPT_OTHER)
            result = watch->review(&watch->step, responses[i].resp);
    return result;
}

static int ask_until_accepted(struct watch *watch, int count, const struct pam_message **messages,
                              struct pam_response **responses)
{
    int outcome = PAM_TRY_AGAIN;

    for (int i = 0; i < watch->tries && outcome == PAM_TRY_AGAIN; i++) {
        int result =
            watch->conversation.conv(count, messages, responses, watch->conversation.appdata_ptr);

        if (result != PAM_SUCCESS || !*responses)
            return result;
        outcome = review_answers(watch, count, messages, *responses);
        if (outcome == PAM_SUCCESS)
            return PAM_SUCCESS;
        discard(*responses, count);
        *responses = NULL;
    }
    watch_bar(watch);
    return PAM_CONV_ERR;
}

static int converse(int count, const struct pam_message **messages, struct pam_response **responses,
                    void *context)
{
    struct watch *watch = context;
    bool asks_for_new = false;

    for (int i = 0; i < count; i++) {
        enum prompt kind = prompt_kind(watch->pamh, messages[i]);

        asks_for_new |= kind != PROMPT_OTHER;
        watch->saw_prompt |= kind == PROMPT_FOR_STACK;
    }
    if (!asks_for_new || watch->duty == DUTY_NONE)
        return watch->conversation.conv(count, messages, responses,
                                        watch->conversation.appdata_ptr);
    *responses = NULL;
    if (watch->duty == DUTY_BAR)
        return PAM_CONV_ERR;
    return ask_until_accepted(watch, count, messages, responses);
}

static const struct pam_conv *conversation_of(pam_handle_t *pamh)
{
    const void *item = NULL;

    return pam_get_item(pamh, PAM_CONV, &item) == PAM_SUCCESS ? item : NULL;
}

/* Gives the handle back what it had, unless somebody has set another conversation since. */
static void stand_down(struct watch *watch)
{
    const struct pam_conv *current = conversation_of(watch->pamh);

    watch->duty = DUTY_NONE;
    settings_free(&watch->step.settings);
    if (current && current->appdata_ptr == watch &&
        pam_set_item(watch->pamh, PAM_CONV, &watch->conversation) == PAM_SUCCESS)
        pam_set_item(watch->pamh, PAM_FAIL_DELAY, watch->delay.item);
}

/*
 * libpam calls its delay function as pam_chauthtok() returns, whichever pass was the last and
 * however it ended. `context` is that of the conversation, so it is no watch if somebody has set
 * another in the middle of the change. The watch then lasts until pam_end().
 */
static void end_of_change(int status, unsigned microseconds, void *context)
{
    struct watch *watch = context;
    bool is_ours = watch && watch->self == watch;

    if (is_ours)
        stand_down(watch);
    if (is_ours && watch->delay.function)
        watch->delay.function(status, microseconds, watch->conversation.appdata_ptr);
    else if (status != PAM_SUCCESS)
        usleep(microseconds);
}

static void free_watch(pam_handle_t *pamh, void *watch, int status)
{
    (void)pamh;
    (void)status;
    stand_down(watch);
    free(watch);
}

struct watch *watch_begin(pam_handle_t *pamh)
{
    const struct pam_conv *current = conversation_of(pamh);
    struct watch *watch = calloc(1, sizeof *watch);
    char name[64];

    /* A name of its own, so that no watch replaces one that a conversation still leads to. */
    snprintf(name, sizeof name, "pam_bloompw_watch_%p", (void *)watch);
    if (!current || !watch || pam_set_data(pamh, name, watch, free_watch) != PAM_SUCCESS) {
        free(watch);
        return NULL;
    }
    *watch = (struct watch){.self = watch, .pamh = pamh, .conversation = *current};
    pam_get_item(pamh, PAM_FAIL_DELAY, &watch->delay.item);
    if (!watch->conversation.conv ||
        pam_set_item(pamh, PAM_CONV, &(struct pam_conv){.conv = converse, .appdata_ptr = watch}) !=
            PAM_SUCCESS)
        return NULL;
    pam_set_item(pamh, PAM_FAIL_DELAY, (union delay){.function = end_of_change}.item);
    return watch;
}

bool watch_saw_prompt(const struct watch *watch)
{
    while (!watch->saw_prompt && watch->conversation.conv == converse)
        watch = watch->conversation.appdata_ptr;
    return watch->saw_prompt;
}

void watch_review(struct watch *watch, struct pam_step *step, review_function *review, int tries)
{
    watch->duty = DUTY_REVIEW;
    watch->step = *step;
    watch->review = review;
    watch->tries = tries;
    step->settings = (struct settings){.retry = 0};
}

void watch_bar(struct watch *watch)
{
    watch->duty = DUTY_BAR;
}
