/* SPDX-License-Identifier: BSD-3-Clause */
/* The accounts in a shadow file, or in the export of a directory. */
#ifndef BLOOMPW_AUDIT_ACCOUNTS_ACCOUNTS_H
#define BLOOMPW_AUDIT_ACCOUNTS_ACCOUNTS_H

#include "audit/schemes/hash.h"
#include "policy/stringlist.h"
#include "util/notice.h"
#include "util/report.h"

enum form {
    FORM_UNKNOWN,
    FORM_SHADOW,
    FORM_PWDUMP,
    FORM_SMBPASSWD,
    FORM_LDIF,
    FORM_HTPASSWD,
    FORMS
};

/* Of a line, or of an unfolded one of LDIF, unless that has an attribute that is of no use here. */
enum { EXPORT_LINE_MAX = 64 << 10, NAME_BYTES_MAX = 1024, PASSWORDS_MAX = 64 };

struct audited {
    char *name;      /* as the export spells it */
    char *full_name; /* or NULL */
    struct hash **hashes;
    size_t hash_count;
    bool is_disabled, has_lm_hash, is_in_clear;
    size_t group; /* of those with the same password, from 1; or 0 */
};

/* Zero it to start. */
struct accounts {
    struct audited *items;
    size_t count;
    enum form form;
    uint64_t unreadable_lines;
};

/*
 * Reads to the end. With FORM_UNKNOWN, the form is told from the beginning. The listener hears of
 * each line that cannot be read; that is no failure. `path` names the input in notices and errors.
 */
bool accounts_read(struct accounts *accounts, int fd, const char *path, enum form form,
                   struct listener listener, struct error *error);

const char *form_name(enum form form);

/* Drops all accounts but these. It is an error if one of them is not there. */
bool accounts_select(struct accounts *accounts, const struct string_list *names, const char *path,
                     struct error *error);

/* Wipes the hashes too. */
void accounts_free(struct accounts *accounts);

/* The hash that decides the account's result, or NULL. */
const struct hash *deciding_hash(const struct audited *account);
enum result result_of(const struct audited *account);

/* What the holder types to log in: the name without its domain, or a DN's first value. Free it. */
char *short_name(const struct audited *account);

/* Each takes over what it is given. */
void account_add_hash(struct audited *account, struct hash *hash);
void accounts_add(struct accounts *accounts, struct audited *account);

void account_free(struct audited *account);

#endif
