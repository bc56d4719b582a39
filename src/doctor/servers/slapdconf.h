/* SPDX-License-Identifier: BSD-3-Clause */
/* The little of an old-style slapd.conf that matters here. slapcat would have to write it to disk.
 */
#ifndef BLOOMPW_DOCTOR_SERVERS_SLAPDCONF_H
#define BLOOMPW_DOCTOR_SERVERS_SLAPDCONF_H

/*
 * Its module path, databases and ppolicy overlays, as the entries that cn=config would have; or
 * NULL if it cannot be read. The caller frees the result.
 */
char *slapd_conf_as_entries(const char *path);

#endif
