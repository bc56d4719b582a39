/* SPDX-License-Identifier: BSD-3-Clause */
/* Telling an export's form, and reading its accounts. */
#ifndef BLOOMPW_AUDIT_ACCOUNTS_READ_H
#define BLOOMPW_AUDIT_ACCOUNTS_READ_H

#include "audit/accounts/accounts.h"
#include "util/notice.h"

/*
 * Reads to the end. With FORM_UNKNOWN, the form is told from the beginning. The listener hears of
 * the first lines that cannot be read; those are no failure. `path` names the input in messages.
 */
bool accounts_read(struct accounts *accounts, int fd, const char *path, enum form form,
                   struct listener listener, struct error *error);

/* Adds the passwords that a passwd(5) file has itself, and does not leave to the shadow file. */
bool accounts_read_passwd(struct accounts *accounts, int fd, const char *path,
                          struct listener listener, struct error *error);

const char *form_name(enum form form);

#endif
