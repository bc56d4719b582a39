/* SPDX-License-Identifier: BSD-3-Clause */
/* The entries that slapcat prints, when it is told not to fold lines. */
#ifndef BLOOMPW_DOCTOR_SERVERS_LDIF_H
#define BLOOMPW_DOCTOR_SERVERS_LDIF_H

/* The next entry, cut out of `*rest`; or NULL. */
char *ldif_next_entry(char **rest);

/* The attribute's first value, decoded, for the caller to free; or "". */
char *ldif_value(const char *entry, const char *attribute);

#endif
