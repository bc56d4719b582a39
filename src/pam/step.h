/* SPDX-License-Identifier: BSD-3-Clause */
/* What every entry point needs: its settings, its user, the log and the conversation. */
#ifndef BLOOMPW_PAM_STEP_H
#define BLOOMPW_PAM_STEP_H

#include "policy/messages.h"

#include <security/pam_modules.h>

/* The build hides every other symbol. */
#define ENTRY_POINT __attribute__((visibility("default")))

enum { DAY = 24 * 60 * 60 }; /* in seconds */

struct pam_step {
    pam_handle_t *pamh;
    int flags;
    const char *user; /* owned by libpam */
    struct settings settings;
};

/*
 * Loads the settings, and logs bad options unless `quiet`. The caller sets `pamh`, `flags` and
 * `user` first, and calls settings_free() afterwards.
 */
void step_load_settings(struct pam_step *step, int argc, const char **argv, bool quiet);

/* Does local_users_only leave this user alone? */
bool step_skips_user(const struct pam_step *step);

/* One of libpam's strings, or NULL. */
const char *step_item(pam_handle_t *pamh, int item);

/* `names` are separated by spaces or commas. */
bool step_service_is_in(const struct pam_step *step, const char *names);

/* Logs "EVENT: user=NAME KEY=VALUE" as one line, whatever the name and the value hold. */
void step_log(const struct pam_step *step, int priority, const char *event, const char *key,
              const char *value);

/* Shows one line to the user, unless the caller asked for silence. */
void step_say(const struct pam_step *step, int style, const char *format, ...)
    __attribute__((format(printf, 3, 4)));

/* Drops what the auth step noticed, so that a later account step demands nothing. */
void login_forget(pam_handle_t *pamh);

#endif
