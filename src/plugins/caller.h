/* SPDX-License-Identifier: BSD-3-Clause */
/* What the wrapper for cracklib can tell of the program that it is in. */
#ifndef BLOOMPW_PLUGINS_CALLER_H
#define BLOOMPW_PLUGINS_CALLER_H

#include <stdbool.h>

/* Is a PAM module of this name, such as "pam_pwquality.so", loaded? */
bool has_pam_module(const char *file);

/*
 * Logs a refusal or a warning as the module would, if the caller is taken for a user who is
 * changing their own password. A meter asks after each key, and root changes the passwords of
 * others.
 */
void record_change(const char *reason, bool is_refused);

#endif
