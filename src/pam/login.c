/* SPDX-License-Identifier: BSD-3-Clause */
/* The auth and account pair: notice a listed password at login, and have it changed. */
#include "pam/login.h"

#include "pam/rehearsal.h"

#include <stdlib.h>
#include <string.h>
#include <syslog.h>

#define FINDING_NAME "pam_bloompw_finding"

/* All that passes between the two steps. */
struct finding {
    struct verdict verdict;
    bool enforcing;
    const char *doubt; /* why the change could fail, or NULL */
    char user[];
};

static void free_finding(pam_handle_t *pamh, void *finding, int status)
{
    (void)pamh;
    (void)status;
    free(finding);
}

static const struct finding *get_finding(pam_handle_t *pamh)
{
    const void *finding = NULL;
    return pam_get_data(pamh, FINDING_NAME, &finding) == PAM_SUCCESS ? finding : NULL;
}

void login_forget(pam_handle_t *pamh)
{
    if (get_finding(pamh))
        pam_set_data(pamh, FINDING_NAME, NULL, NULL);
}

static void record(const struct pam_step *step, const char *password)
{
    size_t size = strlen(step->user) + 1;
    struct finding *finding = malloc(sizeof *finding + size);
    struct filterset set;

    if (finding) {
        struct settings whole_only = step->settings;

        whole_only.match = MATCH_EXACT;
        filterset_open(&set, &whole_only);
        judge_listed(&set, password, strlen(password), &finding->verdict);
        filterset_close(&set);
        finding->enforcing = step->settings.enforcing;
        finding->doubt = NULL;
        if (finding->verdict.fault.kind != FAULT_NONE)
            finding->doubt = "a new password could not be checked";
        else if (finding->enforcing && finding->verdict.reason != REASON_NONE)
            finding->doubt = doubt_about_change(step, password);
        memcpy(finding->user, step->user, size);
    }
    if (!finding || pam_set_data(step->pamh, FINDING_NAME, finding, free_finding) != PAM_SUCCESS) {
        step_log(step, LOG_ERR, "login not checked", "error", "out of memory");
        free(finding);
    }
}

/* The password may be wrong, so nothing is shown or logged before the account step. */
ENTRY_POINT int pam_sm_authenticate(pam_handle_t *pamh, int flags, int argc, const char **argv)
{
    struct pam_step step = {.pamh = pamh, .flags = flags, .user = step_item(pamh, PAM_USER)};
    const char *password = step_item(pamh, PAM_AUTHTOK);

    login_forget(pamh);
    if (!step.user || !password)
        return PAM_IGNORE;
    step_load_settings(&step, argc, argv, true);
    if (!step_skips_user(&step))
        record(&step, password);
    settings_free(&step.settings);
    return PAM_IGNORE;
}

ENTRY_POINT int pam_sm_setcred(pam_handle_t *pamh, int flags, int argc, const char **argv)
{
    (void)pamh;
    (void)flags;
    (void)argc;
    (void)argv;
    return PAM_IGNORE;
}

static int act_on(const struct pam_step *step, const struct finding *finding)
{
    char text[MESSAGE_MAX];

    if (finding->verdict.fault.kind != FAULT_NONE)
        step_log(step, LOG_ERR, "login not checked", "error",
                 fault_text(&finding->verdict.fault, text));
    if (finding->verdict.reason == REASON_NONE)
        return PAM_IGNORE;
    if (finding->doubt)
        step_log(step, LOG_NOTICE, "change not required at login", "cause", finding->doubt);
    if (finding->doubt || !finding->enforcing || !step->settings.enforcing) {
        step_log(step, LOG_NOTICE, "warned at login", "reason", reason_name(REASON_LISTED));
        step_say(step, PAM_TEXT_INFO, "%s",
                 translate("Warning: your password is too common. Please change it soon."));
        return PAM_IGNORE;
    }
    step_log(step, LOG_NOTICE, "change required at login", "reason", reason_name(REASON_LISTED));
    step_say(step, PAM_ERROR_MSG, "%s",
             translate("Your password is too common. You must change it now."));
    return PAM_NEW_AUTHTOK_REQD;
}

ENTRY_POINT int pam_sm_acct_mgmt(pam_handle_t *pamh, int flags, int argc, const char **argv)
{
    struct pam_step step = {.pamh = pamh, .flags = flags, .user = step_item(pamh, PAM_USER)};
    const struct finding *finding = get_finding(pamh);

    if (!finding || !step.user || strcmp(step.user, finding->user) != 0)
        return PAM_IGNORE;
    step_load_settings(&step, argc, argv, false);
    int result = step_skips_user(&step) ? PAM_IGNORE : act_on(&step, finding);
    settings_free(&step.settings);
    return result;
}
