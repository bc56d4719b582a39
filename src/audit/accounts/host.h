/* SPDX-License-Identifier: BSD-3-Clause */
/* The accounts of this host. */
#ifndef BLOOMPW_AUDIT_ACCOUNTS_HOST_H
#define BLOOMPW_AUDIT_ACCOUNTS_HOST_H

#include "audit/accounts/read.h"

#define HOSTS_SHADOW "/etc/shadow"

/* Reads a shadow file. If it is the one in force, /etc/passwd may have passwords too. */
bool host_read_accounts(struct accounts *accounts, const char *shadow, struct listener listener,
                        struct error *error);

/* Adds what the name service knows of each: its holder's name, its kind, and its privilege. */
void host_describe_accounts(struct accounts *accounts);

#endif
