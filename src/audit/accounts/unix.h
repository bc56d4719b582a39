/* SPDX-License-Identifier: BSD-3-Clause */
/* The forms that begin "name:hash": shadow(5), passwd(5), and the htpasswd of Apache and nginx. */
#ifndef BLOOMPW_AUDIT_ACCOUNTS_UNIX_H
#define BLOOMPW_AUDIT_ACCOUNTS_UNIX_H

#include "audit/accounts/export.h"

extern const struct line_form shadow_form, htpasswd_form;

/* For /etc/passwd, after the shadow file: takes each password that is not kept there. */
extern const struct line_form passwd_form;

/* For shadow's field of the most days that a password lasts. */
enum answer never_expires_after(const char *days);

#endif
