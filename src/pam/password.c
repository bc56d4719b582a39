/* SPDX-License-Identifier: BSD-3-Clause */
/* The password step: collect the new token, judge it, and pass on only one that may be stored. */
#include "pam/shell.h"
#include "pam/watch.h"
#include "policy/escape.h"

#include <security/pam_ext.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>
#include <syslog.h>
#include <unistd.h>

enum { USER_SHOWN = 256 };

/* These give one answer to every prompt, so asking again would only repeat the refusal. */
#define BATCH_SERVICES "chpasswd newusers samba"

/* These run as root, and pass on what a user has chosen. */
#define USERS_SERVICES "samba"

/* login and sshd run as root too, but they change only expired passwords. */
static bool is_exempt(const struct pam_step *step)
{
    return getuid() == 0 && !step->settings.enforce_for_root &&
           !((unsigned)step->flags & PAM_CHANGE_EXPIRED_AUTHTOK) &&
           !step_service_is_in(step, USERS_SERVICES);
}

static bool is_enforced(const struct pam_step *step)
{
    return step->settings.enforcing && !is_exempt(step);
}

/* The filters are open only now: during a prompt, one could take the place of a closed stdin. */
static void judge_token(const struct pam_step *step, const char *token, struct verdict *verdict)
{
    struct question question = {
        .password = token,
        .size = strlen(token),
        .account = {.user = step->user, .old_password = step_item(step->pamh, PAM_OLDAUTHTOK)},
    };
    struct filterset set;

    *verdict = (struct verdict){.reason = REASON_NONE};
    if (step_skips_user(step))
        return;
    filterset_open(&set, &step->settings);
    for (const struct trusted_filter *m = set.first; m && step->settings.debug; m = m->next)
        step_log(step, LOG_DEBUG, "consulting", "filter", m->path);
    judge_here(&step->settings, &set, question, verdict);
    filterset_close(&set);
}

static bool is_denied(const struct pam_step *step, const struct fault *fault)
{
    return fault->kind != FAULT_NONE && is_enforced(step) &&
           step->settings.on_error == ON_ERROR_DENY;
}

static void report_fault(const struct pam_step *step, const struct fault *fault)
{
    bool denied = is_denied(step, fault);
    char text[MESSAGE_MAX], site[MESSAGE_MAX], user[USER_SHOWN];

    step_log(step, LOG_ERR, denied ? "cannot check, change denied" : "cannot check, going on",
             "error", fault_text(fault, text));
    blank_controls(text);
    if (!denied) {
        step_say(step, PAM_TEXT_INFO,
                 translate("Warning: the new password of %s could not be fully checked (%s)."),
                 escape_for_log(step->user, false, user, sizeof user), text);
        return;
    }
    /* "recovered" makes a desktop's dialog show these lines; see refusal_lines(). */
    pam_error(step->pamh,
              translate("The new password cannot be checked (%s).\nAsk the administrator to run "
                        "\"bloompw doctor\", and try again once the system has recovered.%s"),
              text, site_advice(&step->settings, "\n", site));
}

/* Which module asked for the password. */
enum asker { ASKED_BY_US, ASKED_BY_ANOTHER };

static enum advice_kind advice_kind_for(const struct pam_step *step, enum asker asker)
{
    if (lacks_shell(step))
        return ADVICE_WITHOUT_SHELL;
    return asker == ASKED_BY_US ? ADVICE_WITH_SHELL : ADVICE_BESIDE_OTHER_RULES;
}

/* It is shown even under PAM_SILENT, or the user would be asked again and not know why. */
static void refuse(const struct pam_step *step, const struct verdict *verdict, enum asker asker)
{
    char text[MESSAGE_MAX], site[MESSAGE_MAX];

    step_log(step, LOG_NOTICE, "refused", "reason", reason_name(verdict->reason));
    /* One message, so that a dialog never acts on the first line alone. Cockpit knows its start. */
    pam_error(step->pamh, translate("BAD PASSWORD: %s%s"),
              refusal_lines(verdict, &step->settings, advice_kind_for(step, asker), text),
              site_advice(&step->settings, "\n", site));
}

static void warn(const struct pam_step *step, const struct verdict *verdict, enum asker asker)
{
    char text[MESSAGE_MAX], site[MESSAGE_MAX], user[USER_SHOWN];

    snprintf(text, sizeof text, "%s cause=%s", reason_name(verdict->reason),
             is_exempt(step) ? "root" : "not-enforcing");
    step_log(step, LOG_NOTICE, "warned", "reason", text);
    if (!step->settings.silent)
        step_say(step, PAM_TEXT_INFO, translate("Warning: the password of %s is weak: %s%s"),
                 escape_for_log(step->user, false, user, sizeof user),
                 warning_lines(verdict, &step->settings, advice_kind_for(step, asker), text),
                 site_advice(&step->settings, "\n", site));
}

/* Tells the user and the log. Returns whether the token may be stored. */
static bool report(const struct pam_step *step, const struct verdict *verdict, enum asker asker)
{
    if (verdict->fault.kind != FAULT_NONE)
        report_fault(step, &verdict->fault);
    if (is_denied(step, &verdict->fault))
        return false;
    if (verdict->reason == REASON_NONE) {
        if (step->settings.debug)
            step_log(step, LOG_DEBUG, "accepted", "reason", reason_name(verdict->reason));
        return true;
    }
    if (is_enforced(step)) {
        refuse(step, verdict, asker);
        return false;
    }
    warn(step, verdict, asker);
    return true;
}

/* For a password that another module has asked for. */
static int review(const struct pam_step *step, const char *token)
{
    struct verdict verdict;

    judge_token(step, token, &verdict);
    if (report(step, &verdict, ASKED_BY_ANOTHER))
        return PAM_SUCCESS;
    return is_denied(step, &verdict.fault) ? PAM_AUTHTOK_ERR : PAM_TRY_AGAIN;
}

static int tries_allowed(const struct pam_step *step)
{
    if (step->settings.retry <= 1 || step_service_is_in(step, BATCH_SERVICES))
        return 1;
    return step->settings.retry;
}

/* One prompt, with its retype. */
static int attempt(const struct pam_step *step, bool is_only)
{
    const char *token = NULL;
    struct verdict verdict;

    if (pam_get_authtok_noverify(step->pamh, &token, NULL) != PAM_SUCCESS || !token)
        return PAM_AUTHTOK_ERR;
    judge_token(step, token, &verdict);

    bool denied = is_denied(step, &verdict.fault);
    /* A desktop's dialog listens only after a second prompt, and here no other would follow. */
    if (denied || (is_only && verdict.reason != REASON_NONE && is_enforced(step)))
        pam_get_authtok_verify(step->pamh, &token, NULL);
    if (!report(step, &verdict, ASKED_BY_US))
        return denied ? PAM_AUTHTOK_ERR : PAM_TRY_AGAIN;

    int result = pam_get_authtok_verify(step->pamh, &token, NULL);
    return result == PAM_SUCCESS || result == PAM_TRY_AGAIN ? result : PAM_AUTHTOK_ERR;
}

static int prompt_for_token(const struct pam_step *step)
{
    const char *type = list_last(&step->settings.authtok_type, NULL);
    int tries = tries_allowed(step), result = PAM_TRY_AGAIN;
    bool once = tries == 1;

    if (type && pam_set_item(step->pamh, PAM_AUTHTOK_TYPE, type) != PAM_SUCCESS)
        return PAM_BUF_ERR;
    for (int i = 0; i < tries && result == PAM_TRY_AGAIN; i++) {
        pam_set_item(step->pamh, PAM_AUTHTOK, NULL);
        result = attempt(step, once);
    }
    if (result == PAM_TRY_AGAIN)
        return once ? PAM_AUTHTOK_ERR : PAM_MAXTRIES;
    return result;
}

static int update(const struct pam_step *step, const struct watch *watch)
{
    const void *token = NULL;

    if (pam_get_item(step->pamh, PAM_AUTHTOK, &token) != PAM_SUCCESS)
        return PAM_AUTHTOK_ERR;
    /* A replacement typed here would bypass the module that supplied this one. */
    if (token)
        return review(step, token) == PAM_SUCCESS ? PAM_SUCCESS : PAM_AUTHTOK_ERR;
    /* An earlier module has asked for one and refused it. A prompt here would undo that. */
    if (watch_saw_prompt(watch) || step->settings.use_authtok) {
        step_log(step, LOG_INFO, "nothing to check", "cause",
                 "no earlier module supplied a password");
        return PAM_AUTHTOK_ERR;
    }
    return prompt_for_token(step);
}

/*
 * libpam reads our arguments too when it is asked to prompt, and takes even "use_authtok=0" to
 * forbid that. The settings have decided already, so it is not shown them meanwhile.
 */
static int update_hiding_switches(const struct pam_step *step, const struct watch *watch, int argc,
                                  const char **argv)
{
    const char **given = calloc((size_t)argc + 1, sizeof *given);

    if (!given)
        return PAM_BUF_ERR;
    for (int i = 0; i < argc; i++) {
        given[i] = argv[i];
        if (strncmp(argv[i], "use_", strlen("use_")) == 0)
            argv[i] = "";
    }
    int result = update(step, watch);
    for (int i = 0; i < argc; i++)
        argv[i] = given[i];
    free(given);
    return result;
}

static int update_and_keep_watch(struct pam_step *step, struct watch *watch, int argc,
                                 const char **argv)
{
    if (pam_get_user(step->pamh, &step->user, NULL) != PAM_SUCCESS || !step->user) {
        watch_bar(watch);
        return PAM_USER_UNKNOWN;
    }
    step_load_settings(step, argc, argv, false);

    int result = update_hiding_switches(step, watch, argc, argv);
    /* After a refusal the change fails, so a module below may not get a password to store. */
    if (result != PAM_SUCCESS && (watch_saw_prompt(watch) || step_item(step->pamh, PAM_AUTHTOK)))
        watch_bar(watch);
    else
        watch_review(watch, step, review, tries_allowed(step));
    settings_free(&step->settings);
    return result;
}

/* The first pass only begins to watch, so that the second knows what was asked above our line. */
ENTRY_POINT int pam_sm_chauthtok(pam_handle_t *pamh, int flags, int argc, const char **argv)
{
    struct pam_step step = {.pamh = pamh, .flags = flags};
    struct watch *watch = watch_begin(pamh);
    int result = PAM_BUF_ERR;

    if (flags & PAM_PRELIM_CHECK)
        return watch ? PAM_SUCCESS : PAM_BUF_ERR;
    if (watch)
        result = update_and_keep_watch(&step, watch, argc, argv);
    if (result == PAM_SUCCESS)
        login_forget(pamh);
    else
        pam_set_item(pamh, PAM_AUTHTOK, NULL);
    return result;
}
