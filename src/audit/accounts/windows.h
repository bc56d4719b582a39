/* SPDX-License-Identifier: BSD-3-Clause */
/*
 * The forms that have NT hashes: pwdump, as secretsdump and its like write it; smbpasswd(5); and
 * "name:hash", as DSInternals writes it for hashcat and John.
 */
#ifndef BLOOMPW_AUDIT_ACCOUNTS_WINDOWS_H
#define BLOOMPW_AUDIT_ACCOUNTS_WINDOWS_H

#include "audit/accounts/export.h"

extern const struct line_form pwdump_form, smbpasswd_form, nthash_form;

/* Samba's account flags, such as "[DU   ]". Returns whether they disable the account. */
bool take_samba_flags(struct audited *account, const char *flags);

/* A hash field of 32 characters, or what stands for none. The first is false if it is neither. */
bool take_nt_field(struct audited *account, const char *field);
void take_lm_field(struct audited *account, const char *field);

/* A computer's name ends in a dollar sign. */
enum account_kind kind_by_name(const char *login);

#endif
