/* SPDX-License-Identifier: BSD-3-Clause */
/* The whole examination of a service, or of the servers. This is the face of doctor/. */
#ifndef BLOOMPW_DOCTOR_EXAMINE_H
#define BLOOMPW_DOCTOR_EXAMINE_H

#include "doctor/findings.h"

#include <sys/types.h>

/* `confdir` is NULL, or stands for /etc/pam.d. */
void examine_service(const char *name, const char *confdir, struct findings *findings);

/* Kerberos, OpenLDAP and Samba, where this host has them. Returns how many use our plug-in. */
unsigned examine_servers(struct findings *findings);

/* Whose files the module would trust. The system's stacks run as root, whoever asks. */
uid_t owner_for(const char *confdir);

#endif
