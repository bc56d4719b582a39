/* SPDX-License-Identifier: BSD-3-Clause */
/* Which PAM services a host has. */
#ifndef BLOOMPW_PAMSTACK_SERVICES_H
#define BLOOMPW_PAMSTACK_SERVICES_H

#include "pamstack/stack.h"

/* Adds their names in order. Backups are left out, and so are files that only serve as includes. */
void list_services(const struct dialect *dialect, struct string_list *names);

/* Is its program known to change passwords, whether or not it has rules of its own for that? */
bool changes_passwords(const char *service);

bool has_pam_auth_update(void);

#endif
