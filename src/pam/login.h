/* SPDX-License-Identifier: BSD-3-Clause */
#ifndef BLOOMPW_PAM_LOGIN_H
#define BLOOMPW_PAM_LOGIN_H

#include <security/pam_modules.h>

/* Drops what the auth step noticed, so that a later account step demands nothing. */
void login_forget(pam_handle_t *pamh);

#endif
