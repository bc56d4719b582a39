/* SPDX-License-Identifier: BSD-3-Clause */
/* An export in LDIF, as OpenLDAP, Samba and 389 write it. */
#ifndef BLOOMPW_AUDIT_ACCOUNTS_LDIF_H
#define BLOOMPW_AUDIT_ACCOUNTS_LDIF_H

#include "audit/accounts/export.h"

bool is_ldif_line(const struct fields *fields);

/* Reads all lines. */
void read_ldif(struct export *export);

#endif
