#include "pam/step.h"

#include <security/pam_ext.h>
#include <security/pam_modutil.h>
#include <stdio.h>
#include <syslog.h>
#include <unistd.h>

/* Writes bytes outside printable ASCII as \xNN, and spaces too if the text must stay one field. */
static const char *escape(const char *text, bool one_field, char *out, size_t size)
{
    size_t used = 0;

    for (; *text && used + sizeof "\\xNN" <= size; text++) {
        unsigned char byte = (unsigned char)*text;
        if (byte < ' ' + one_field || byte > '~' || byte == '\\')
            used += (size_t)snprintf(out + used, size - used, "\\x%02x", byte);
        else
            out[used++] = *text;
    }
    out[used] = '\0';
    return out;
}

void step_log(const struct pam_step *step, int priority, const char *event, const char *key,
              const char *value)
{
    char user[256], safe_value[MESSAGE_MAX];

    pam_syslog(step->pamh, priority, "%s: user=%s %s=%s", event,
               escape(step->user, true, user, sizeof user), key,
               escape(value, false, safe_value, sizeof safe_value));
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

static void log_complaint(void *context, const struct complaint *complaint)
{
    char text[MESSAGE_MAX];

    if (context)
        step_log(context, LOG_ERR, "option ignored", "error", complaint_text(complaint, text));
}

void step_load_settings(struct pam_step *step, int argc, const char **argv, bool quiet)
{
    settings_load(&step->settings, argc, argv, geteuid(),
                  &(struct complaints){log_complaint, quiet ? NULL : step});
}

bool step_skips_user(const struct pam_step *step)
{
    /* Only a definite "not there" skips: a user who cannot be looked up is checked. */
    return step->settings.local_users_only &&
           pam_modutil_check_user_in_passwd(step->pamh, step->user, NULL) == PAM_PERM_DENIED;
}
