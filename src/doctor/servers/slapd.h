/* SPDX-License-Identifier: BSD-3-Clause */
/* An installed slapd: where its configuration is, whom it runs as, and what slapcat says of it. */
#ifndef BLOOMPW_DOCTOR_SERVERS_SLAPD_H
#define BLOOMPW_DOCTOR_SERVERS_SLAPD_H

#include <stdbool.h>

struct slapd {
    char *configuration; /* a directory or a file */
    char *user;
    bool is_2_5; /* there a policy names the check module; later the overlay does */
};

/* False if there is none on this host. Otherwise call slapd_free(). */
bool slapd_find(struct slapd *slapd);

/* A database's entries that match `filter`, or why there are none. The caller frees it. */
char *slapd_entries(const struct slapd *slapd, int database, const char *filter, bool *succeeded);

void slapd_free(struct slapd *slapd);

/* The next of those entries, cut out of `*rest`; or NULL. */
char *ldif_next_entry(char **rest);

/* The attribute's first value, decoded, for the caller to free; or "". */
char *ldif_value(const char *entry, const char *attribute);

/*
 * The module path, databases and ppolicy overlays of an old-style slapd.conf, as cn=config would
 * have them; or NULL if it cannot be read. slapcat would have to write that to disk.
 */
char *slapd_conf_as_entries(const char *path);

#endif
