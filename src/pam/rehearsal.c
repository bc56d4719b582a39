/* SPDX-License-Identifier: BSD-3-Clause */
#include "pam/rehearsal.h"

#include "policy/account.h"

#include <security/pam_appl.h>
#include <stdlib.h>
#include <string.h>
#include <sys/statvfs.h>

enum { OLD_PROMPTS_MAX = 3 };

struct rehearsal {
    pam_handle_t *pamh;
    const char *password;
    int prompts;
    bool objected, hung_up, reached_new_password;
};

/* Gives the old password, and hangs up at the prompt that follows. */
static int converse(int count, const struct pam_message **messages, struct pam_response **responses,
                    void *context)
{
    struct rehearsal *rehearsal = context;
    int style = count == 1 ? messages[0]->msg_style : PAM_ERROR_MSG;

    *responses = NULL;
    if (style == PAM_TEXT_INFO)
        return PAM_SUCCESS;
    if (rehearsal->hung_up)
        return PAM_CONV_ERR;
    rehearsal->objected = style != PAM_PROMPT_ECHO_OFF || ++rehearsal->prompts > OLD_PROMPTS_MAX;
    rehearsal->reached_new_password |= step_item(rehearsal->pamh, PAM_OLDAUTHTOK) != NULL;
    rehearsal->hung_up = rehearsal->objected || rehearsal->reached_new_password;
    if (rehearsal->hung_up)
        return PAM_CONV_ERR;

    struct pam_response *response = calloc(1, sizeof *response);
    if (response && (response->resp = strdup(rehearsal->password))) {
        *responses = response;
        return PAM_SUCCESS;
    }
    free(response);
    rehearsal->objected = rehearsal->hung_up = true;
    return PAM_BUF_ERR;
}

bool join_rehearsal(pam_handle_t *pamh)
{
    const void *item = NULL;

    pam_get_item(pamh, PAM_CONV, &item);

    const struct pam_conv *conversation = item;
    if (!conversation || conversation->conv != converse)
        return false;
    ((struct rehearsal *)conversation->appdata_ptr)->reached_new_password = true;
    return true;
}

static void skip_delay(int status, unsigned microseconds, void *context)
{
    (void)status;
    (void)microseconds;
    (void)context;
}

/*
 * Only the password stack itself knows whether it will change a password that has not expired, or
 * one under its minimum age. So it is run as login would run it, in a transaction of its own.
 */
static bool stack_asks_for_a_new_one(const struct pam_step *step, const char *password)
{
    struct rehearsal rehearsal = {.password = password};
    const struct pam_conv conversation = {.conv = converse, .appdata_ptr = &rehearsal};
    const char *service = step_item(step->pamh, PAM_SERVICE);

    if (pam_start(service, step->user, &conversation, &rehearsal.pamh) != PAM_SUCCESS)
        return false;
    pam_set_item(rehearsal.pamh, PAM_FAIL_DELAY, __extension__(const void *) skip_delay);
    pam_end(rehearsal.pamh, pam_chauthtok(rehearsal.pamh, PAM_CHANGE_EXPIRED_AUTHTOK));
    return rehearsal.reached_new_password && !rehearsal.objected;
}

/* pam_unix leaves its result under this name, for its own setcred step. */
static bool pam_unix_accepted_it(pam_handle_t *pamh)
{
    const void *result = NULL;

    return pam_get_data(pamh, "unix_setcred_return", &result) == PAM_SUCCESS && result &&
           *(const int *)result == PAM_SUCCESS;
}

static bool service_prompts(const struct pam_step *step)
{
    const struct string_list *named = &step->settings.login_services;
    bool prompts = named->count == 0 && step_service_is_in(step, LOGIN_SERVICES);

    for (size_t i = 0; i < named->count; i++)
        prompts |= step_service_is_in(step, named->items[i]);
    return prompts;
}

const char *doubt_about_change(const struct pam_step *step, const char *password)
{
    struct statvfs etc;

    if (!service_prompts(step))
        return "the service is not among login_services";
    if (account_locality(step->user) != ACCOUNT_LOCAL || !pam_unix_accepted_it(step->pamh))
        return "it is not a local password that pam_unix checked";
    if (statvfs("/etc", &etc) != 0 || (etc.f_flag & ST_RDONLY))
        return "/etc is read-only";
    if (!stack_asks_for_a_new_one(step, password))
        return "the password stack would not change it now";
    return NULL;
}
