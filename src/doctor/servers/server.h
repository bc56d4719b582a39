/* SPDX-License-Identifier: BSD-3-Clause */
/* What the checks of the servers share. Each server's own software reads its configuration. */
#ifndef BLOOMPW_DOCTOR_SERVERS_SERVER_H
#define BLOOMPW_DOCTOR_SERVERS_SERVER_H

#include "doctor/findings/findings.h"

/* Each is silent if its server is not on this host, and returns whether it uses our plug-in. */
bool examine_kerberos(struct findings *findings);
bool examine_openldap(struct findings *findings);
bool examine_samba(struct findings *findings);

/*
 * The first "file:line" that names our plug-in outside a comment, in a file or below a directory,
 * and in what they include; or NULL. The caller frees it. `unread` gets a file that cannot be read,
 * if it is still NULL; the caller frees that too.
 */
char *find_mention(const char *path, char **unread);

/* A plug-in, as a server would load it. */
struct plugin {
    const char *server;
    const char *user;        /* whom the server runs as */
    const char *file;        /* NULL if it is a program */
    const char *entry_point; /* in that file */
    const char *options;     /* with white space between them, or NULL */
};

/* Loads it, its settings and its data as the server's user. False, with a problem, on a failure. */
bool try_plugin(const struct plugin *plugin, struct findings *findings);

/* For a server that does not reach our plug-in: a problem if `mention` names it, else a warning. */
void report_unused(const char *server, const char *mention, const char *manual,
                   struct findings *findings);

/* Cuts a program's output after its first line. Returns it. */
char *first_line(char *output);

#endif
