/* SPDX-License-Identifier: BSD-3-Clause */
#include "pam/step.h"

#include "policy/account.h"
#include "policy/escape.h"

#include <security/pam_ext.h>
#include <stdio.h>
#include <syslog.h>
#include <unistd.h>

void step_log(const struct pam_step *step, int priority, const char *event, const char *key,
              const char *value)
{
    char user[256], safe_value[MESSAGE_MAX];

    pam_syslog(step->pamh, priority, "%s: user=%s %s=%s", event,
               escape_for_log(step->user, true, user, sizeof user), key,
               escape_for_log(value, false, safe_value, sizeof safe_value));
}

void step_say(const struct pam_step *step, int style, const char *format, ...)
{
    va_list arguments;

    if ((unsigned)step->flags & PAM_SILENT)
        return;
    va_start(arguments, format);
    pam_vprompt(step->pamh, style, NULL, format, arguments);
    va_end(arguments);
}

static void log_ignored(void *context, const struct setting *setting)
{
    char text[MESSAGE_MAX];

    step_log(context, LOG_ERR, "option ignored", "error", ignored_text(setting, text));
}

void step_load_settings(struct pam_step *step, int argc, const char **argv, bool quiet)
{
    settings_load(&step->settings, &(struct settings_source){.argc = argc,
                                                             .argv = argv,
                                                             .trust.owner = geteuid(),
                                                             .user = step->user,
                                                             .ignored = quiet ? NULL : log_ignored,
                                                             .context = step});
}

bool step_skips_user(const struct pam_step *step)
{
    /* Only a definite "not there" skips: a user who cannot be looked up is checked. */
    return step->settings.local_users_only && account_is_local(step->user) == ANSWER_NO;
}

const char *step_item(pam_handle_t *pamh, int item)
{
    const void *value = NULL;

    return pam_get_item(pamh, item, &value) == PAM_SUCCESS ? value : NULL;
}

bool step_service_is_in(const struct pam_step *step, const char *names)
{
    const char *service = step_item(step->pamh, PAM_SERVICE);

    return service && name_is_in(service, names);
}
