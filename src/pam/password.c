/* The password step: collect the new token, judge it, and pass on only one that may be stored. */
#include "pam/login.h"
#include "pam/step.h"

#include <errno.h>
#include <limits.h>
#include <pwd.h>
#include <security/pam_ext.h>
#include <stdlib.h>
#include <string.h>
#include <syslog.h>
#include <unistd.h>

enum outcome { ACCEPTED, REFUSED, UNCHECKABLE };

enum { PASSWD_BUFFER_MAX = 1 << 20 };

/* login and sshd run as root too, but they change only expired passwords. */
static bool is_enforced(const struct pam_step *step)
{
    bool exempt = getuid() == 0 && !step->settings.enforce_for_root &&
                  !((unsigned)step->flags & PAM_CHANGE_EXPIRED_AUTHTOK);
    return step->settings.enforcing && !exempt;
}

/*
 * Returns the buffer that `*gecos` points into, for the caller to free. pam_modutil_getpwnam()
 * would report a lack of memory as an unknown user, and the check would lapse unnoticed.
 */
static char *find_gecos(const char *user, const char **gecos, struct fault *fault)
{
    struct passwd entry, *found = NULL;
    char *buffer = NULL;
    int error = ERANGE;

    for (size_t size = 1024; error == ERANGE && size <= PASSWD_BUFFER_MAX; size *= 4) {
        free(buffer);
        buffer = malloc(size);
        error = buffer ? getpwnam_r(user, &entry, buffer, size, &found) : ENOMEM;
    }
    errno = error;
    if (error == ENOMEM)
        fault_set(fault, FAULT_SYSTEM, "account database");
    *gecos = found ? found->pw_gecos : NULL;
    return buffer;
}

/* The filters are open only now: during a prompt, one could take the place of a closed stdin. */
static void judge_token(const struct pam_step *step, const char *token, struct verdict *verdict)
{
    struct question question = {token, strlen(token), .account.user = step->user};
    char host[HOST_NAME_MAX + 1] = "";
    const void *old = NULL;
    struct filterset set;
    char *buffer = NULL;

    filterset_open(&set, &step->settings);
    if (step->settings.gecoscheck)
        buffer = find_gecos(step->user, &question.account.gecos, &set.fault);
    if (pam_get_item(step->pamh, PAM_OLDAUTHTOK, &old) == PAM_SUCCESS)
        question.account.old_password = old;
    if (gethostname(host, sizeof host - 1) == 0)
        question.account.host = host;
    for (const struct trusted_filter *m = set.first; m && step->settings.debug; m = m->next)
        step_log(step, LOG_DEBUG, "consulting", "filter", m->path);
    judge(&step->settings, &set, &question, verdict);
    filterset_close(&set);
    free(buffer);
}

/* Returns whether the change may go on. */
static bool report_fault(const struct pam_step *step, const struct fault *fault)
{
    bool denied = is_enforced(step) && step->settings.on_error == ON_ERROR_DENY;
    char text[MESSAGE_MAX];

    step_log(step, LOG_ERR, denied ? "cannot check, change denied" : "cannot check, going on",
             "error", fault_text(fault, text));
    if (!denied) {
        step_say(step, PAM_TEXT_INFO,
                 translate("Warning: the new password could not be fully checked (%s)."), text);
        return true;
    }
    step_say(step, PAM_ERROR_MSG, translate("The new password cannot be checked (%s)."), text);
    step_say(step, PAM_ERROR_MSG, "%s",
             translate("Ask the administrator to run \"bloompw doctor\"."));
    return false;
}

static enum outcome review(const struct pam_step *step, const char *token)
{
    struct verdict verdict;
    char text[MESSAGE_MAX];

    if (step_skips_user(step))
        return ACCEPTED;
    judge_token(step, token, &verdict);
    if (verdict.fault.kind != FAULT_NONE && !report_fault(step, &verdict.fault))
        return UNCHECKABLE;
    if (verdict.reason == REASON_NONE) {
        if (step->settings.debug)
            step_log(step, LOG_DEBUG, "accepted", "reason", reason_name(verdict.reason));
        return ACCEPTED;
    }

    bool enforced = is_enforced(step);
    int style = enforced ? PAM_ERROR_MSG : PAM_TEXT_INFO;
    step_log(step, LOG_NOTICE, enforced ? "refused" : "warned", "reason",
             reason_name(verdict.reason));
    step_say(step, style,
             enforced ? translate("Password refused: %s.")
                      : translate("Warning: this password is weak: %s."),
             reason_text(verdict.reason, &step->settings, text));
    step_say(step, style, "%s", reason_advice(verdict.reason));
    return enforced ? REFUSED : ACCEPTED;
}

static void wipe_string(char *string)
{
    if (string)
        explicit_bzero(string, strlen(string));
    free(string);
}

/* One prompt, with its retype. `*refused` keeps a copy of the last token that was refused. */
static int attempt(const struct pam_step *step, char **refused)
{
    const char *token = NULL;

    if (pam_get_authtok_noverify(step->pamh, &token, NULL) != PAM_SUCCESS || !token)
        return PAM_AUTHTOK_ERR;
    /* The same answer again comes from a program such as chpasswd, which has no other. */
    if (*refused && strcmp(*refused, token) == 0)
        return PAM_AUTHTOK_ERR;

    enum outcome outcome = review(step, token);
    if (outcome == UNCHECKABLE)
        return PAM_AUTHTOK_ERR;
    if (outcome == REFUSED) {
        wipe_string(*refused);
        *refused = strdup(token);
        return *refused ? PAM_TRY_AGAIN : PAM_BUF_ERR;
    }
    int result = pam_get_authtok_verify(step->pamh, &token, NULL);
    return result == PAM_SUCCESS || result == PAM_TRY_AGAIN ? result : PAM_AUTHTOK_ERR;
}

static int prompt_for_token(const struct pam_step *step)
{
    const struct string_list *types = &step->settings.authtok_type;
    int tries = step->settings.retry > 1 ? step->settings.retry : 1;
    int result = PAM_TRY_AGAIN;
    char *refused = NULL;

    if (types->count > 0 &&
        pam_set_item(step->pamh, PAM_AUTHTOK_TYPE, types->items[types->count - 1]) != PAM_SUCCESS)
        return PAM_BUF_ERR;
    for (int i = 0; i < tries && result == PAM_TRY_AGAIN; i++) {
        pam_set_item(step->pamh, PAM_AUTHTOK, NULL);
        result = attempt(step, &refused);
    }
    wipe_string(refused);
    if (result == PAM_TRY_AGAIN)
        return tries > 1 ? PAM_MAXTRIES : PAM_AUTHTOK_ERR;
    return result;
}

static int update(const struct pam_step *step)
{
    const void *token = NULL;

    if (pam_get_item(step->pamh, PAM_AUTHTOK, &token) != PAM_SUCCESS)
        return PAM_AUTHTOK_ERR;
    /* A replacement typed here would bypass the module that supplied this one. */
    if (token)
        return review(step, token) == ACCEPTED ? PAM_SUCCESS : PAM_AUTHTOK_ERR;
    if (step->settings.use_authtok) {
        step_log(step, LOG_ERR, "cannot check, change denied", "error",
                 "use_authtok is set, but no earlier module supplied a password");
        return PAM_AUTHTOK_ERR;
    }
    return prompt_for_token(step);
}

ENTRY_POINT int pam_sm_chauthtok(pam_handle_t *pamh, int flags, int argc, const char **argv)
{
    struct pam_step step = {.pamh = pamh, .flags = flags};
    int result = PAM_USER_UNKNOWN;

    if (flags & PAM_PRELIM_CHECK)
        return PAM_SUCCESS;
    if (pam_get_user(pamh, &step.user, NULL) == PAM_SUCCESS && step.user) {
        step_load_settings(&step, argc, argv, false);
        result = update(&step);
        settings_free(&step.settings);
    }
    if (result == PAM_SUCCESS)
        login_forget(pamh);
    else
        pam_set_item(pamh, PAM_AUTHTOK, NULL);
    return result;
}
