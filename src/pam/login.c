/* SPDX-License-Identifier: BSD-3-Clause */
/* The auth and account pair: notice a listed password at login, and have it changed. */

#include "pam/demand.h"

#include <stdlib.h>
#include <string.h>
#include <syslog.h>

#define FINDING_NAME "pam_bloompw_finding"

/* Programs read what these print, so their logins are only logged. */
#define QUIET_SERVICES "sudo sudo-i"

/* All that passes between the two steps. */
struct finding {
    struct verdict verdict;
    bool enforcing;
    const char *doubt; /* why a change is not to be demanded, or NULL */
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
        filterset_open(&set, &step->settings);
        judge_listed(&set, password, strlen(password), &finding->verdict);
        filterset_close(&set);
        finding->enforcing = step->settings.enforcing;
        finding->doubt = NULL;
        if (finding->verdict.fault.kind != FAULT_NONE)
            finding->doubt = "a new password could not be checked";
        else if (finding->enforcing)
            finding->doubt = why_hopeless(step);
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
    if (!step.user || !password || is_wrong_password(&step))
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

static const char *warning_for(const struct verdict *verdict)
{
    if (verdict->is_breached)
        return N_("Warning: your password is on a list of breached passwords. Please change it "
                  "soon, with the command \"passwd\".");
    return N_("Warning: your password is too common. Please change it soon, with the command "
              "\"passwd\".");
}

static const char *demand_for(const struct verdict *verdict)
{
    if (verdict->is_breached)
        return N_("Your password is on a list of breached passwords. You must change it now.\n"
                  "If that is not possible here, log in again and run \"passwd\".");
    return N_("Your password is too common. You must change it now.\n"
              "If that is not possible here, log in again and run \"passwd\".");
}

static int act_on(const struct pam_step *step, const struct finding *finding)
{
    char text[MESSAGE_MAX];

    if (finding->verdict.fault.kind != FAULT_NONE)
        step_log(step, LOG_ERR, "login not checked", "error",
                 fault_text(&finding->verdict.fault, text));

    bool enforcing = finding->enforcing && step->settings.enforcing;
    bool is_listed = finding->verdict.reason != REASON_NONE;
    enum login login = finding->doubt ? LOGIN_IN_DOUBT : is_listed ? LOGIN_LISTED : LOGIN_UNLISTED;
    const char *unnoted = enforcing ? note_login(step, login) : NULL;
    const char *doubt = finding->doubt ? finding->doubt : unnoted;
    /* This opens the catalogue of messages, which others can watch too. */
    const char *warning = translate(warning_for(&finding->verdict));

    if (!is_listed)
        return PAM_IGNORE;
    if (doubt)
        step_log(step, LOG_NOTICE, "change not required at login", "cause", doubt);
    if (doubt || !enforcing) {
        step_log(step, LOG_NOTICE, "warned at login", "reason", reason_name(REASON_LISTED));
        if (!step->settings.silent && !step_service_is_in(step, QUIET_SERVICES))
            step_say(step, PAM_ERROR_MSG, "%s", warning);
        return PAM_IGNORE;
    }
    step_log(step, LOG_NOTICE, "change required at login", "reason", reason_name(REASON_LISTED));
    step_say(step, PAM_ERROR_MSG, "%s", translate(demand_for(&finding->verdict)));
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
