/* SPDX-License-Identifier: BSD-3-Clause */
#include "policy/verdict.h"

#include "policy/account.h"
#include "policy/checks.h"

#include <errno.h>
#include <limits.h>
#include <stdlib.h>
#include <string.h>
#include <unistd.h>

enum { MANY_WORDS = 5 };

/* Without settings, only the lists are asked. */
static enum reason judge_whole(const struct settings *settings, const struct question *question,
                               struct judging *judging)
{
    struct text *form = &judging->form;

    if (question->size > PASSWORD_MAX)
        return settings ? REASON_LONG : REASON_NONE;
    if (settings) {
        text_normalise(TEXT_NFC, question->password, question->size, form);
        if (text_length(form->bytes, form->size) < (size_t)settings->minlen)
            return REASON_SHORT;
        /* Lists cannot hold a blank entry, so it is refused here. */
        text_normalise(TEXT_FOLDED, question->password, question->size, form);
        if (form->size == 0)
            return REASON_LISTED;
    }
    find_listing(judging, question->password, question->size);
    return judging->listing ? REASON_LISTED : REASON_NONE;
}

static bool is_the_old_password(const struct splitter *splitter)
{
    const struct glyphs *typed = &splitter->password, *old = &splitter->old_password;

    for (int i = 0; i < smaller(typed->count, old->count); i++)
        if (typed->at[i].folded != old->at[i].folded)
            return false;
    return typed->count == old->count;
}

/* The checks that look into the password. `reason` is that of the first check. */
static enum reason judge_parts(const struct settings *settings, const struct question *question,
                               struct judging *judging, enum reason reason)
{
    struct splitter *splitter = &judging->splitter;
    const char *old = "";

    if (question->account.old_password)
        old = question->account.old_password;
    glyphs_read(&splitter->password, question->password, question->size, &judging->form);
    glyphs_set_costs(&splitter->password);
    glyphs_read(&splitter->old_password, old, strlen(old), &judging->form);

    enum reason ban = judge_by_terms(settings, &question->account, judging);
    if (reason == REASON_NONE && is_the_old_password(splitter))
        reason = REASON_OLD;
    if (reason == REASON_NONE)
        reason = ban;

    bool estimate_decides = reason == REASON_NONE && settings->match == MATCH_VARIANTS;
    enum reason by_estimate = REASON_NONE;

    if (estimate_decides || question->explain)
        by_estimate = judge_by_guessing(settings, judging);
    if (question->explain)
        explain_guessing(settings, judging, question);
    term_tree_free(&judging->terms);
    return estimate_decides ? by_estimate : reason;
}

static int count_words(const char *password, size_t size)
{
    int words = 0;

    for (size_t i = 0, letters = 0; i < size; i++) {
        char c = ascii_lower(password[i]);

        letters = (c >= 'a' && c <= 'z') || (c & 0x80) ? letters + 1 : 0;
        words += letters == 2;
    }
    return words;
}

/* Overwrites what the libraries and spilled registers left below the caller's stack frame. */
static __attribute__((noinline)) void wipe_stack(void)
{
    char frames[24 * 1024];
    explicit_bzero(frames, sizeof frames);
}

void judge(const struct settings *settings, const struct filterset *set,
           const struct question *question, struct verdict *verdict)
{
    /* On the heap, since a caller's threads may have small stacks. */
    struct judging *judging = malloc(sizeof *judging);

    *verdict = (struct verdict){.reason = REASON_NONE, .fault = set->fault};
    if (!judging) {
        fault_set(&verdict->fault, FAULT_SYSTEM, "memory");
        return;
    }
    judging->set = set;
    judging->fault = &verdict->fault;
    judging->listing = NULL;
    judging->is_breached = false;
    verdict->reason = judge_whole(settings, question, judging);
    verdict->listed_in = judging->listing ? judging->listing->path : NULL;
    verdict->is_breached = judging->is_breached;
    verdict->has_many_words = count_words(question->password, question->size) >= MANY_WORDS;
    if (settings && (verdict->reason == REASON_NONE || question->explain))
        verdict->reason = judge_parts(settings, question, judging, verdict->reason);
    explicit_bzero(judging, sizeof *judging);
    free(judging);
    wipe_stack();
}

void judge_here(const struct settings *settings, const struct filterset *set,
                struct question question, struct verdict *verdict)
{
    struct account *account = &question.account;
    struct fault fault = {.kind = FAULT_NONE};
    char host[HOST_NAME_MAX + 1] = "", *gecos = NULL;

    if (settings->gecoscheck && account->user && !account->gecos)
        account->gecos = gecos = account_gecos(account->user, &fault);
    if (gethostname(host, sizeof host - 1) == 0)
        account->host = host;
    judge(settings, set, &question, verdict);
    /* A directory that is down stops a change only if a ban rests on what it would have said. */
    if (settings->gecoscheck == NAMES_ANYWHERE || fault.error_number == ENOMEM)
        fault_keep(&verdict->fault, &fault);
    free(gecos);
}

void judge_listed(const struct filterset *set, const char *password, size_t size,
                  struct verdict *verdict)
{
    judge(NULL, set, &(struct question){.password = password, .size = size}, verdict);
}
