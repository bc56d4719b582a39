/* SPDX-License-Identifier: BSD-3-Clause */
/* What secretsdump and Metasploit say between their accounts. */
#ifndef BLOOMPW_AUDIT_ACCOUNTS_BANNERS_H
#define BLOOMPW_AUDIT_ACCOUNTS_BANNERS_H

#include "audit/accounts/export.h"

/* False if the line is none of theirs. It notes which part begins, and reports their errors. */
bool take_banner(struct export *export, const char *line);

#endif
