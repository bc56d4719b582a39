/* SPDX-License-Identifier: BSD-3-Clause */
/* What the attributes of an entry in a directory say of its account. */
#ifndef BLOOMPW_AUDIT_ACCOUNTS_ENTRY_H
#define BLOOMPW_AUDIT_ACCOUNTS_ENTRY_H

#include "audit/accounts/admins.h"
#include "audit/accounts/export.h"
#include "util/ldif.h"

/* Where an account's name and its holder's come from. An earlier one counts first. */
enum label { SAM_NAME, UID, DN, DISPLAY_NAME, GECOS, COMMON_NAME, LABELS };

/* Zero it, and set the first member. */
struct entry {
    struct memberships *memberships;
    struct audited account;
    struct audited samba; /* the hashes that only Samba reads, and only its flags bar */
    char *labels[LABELS];
    uint64_t key, group_id; /* see member_key() */
    bool is_account, is_deleted, is_locked;
    bool has_other_secret; /* such as Kerberos keys, which the audit cannot try */
};

/* Returns what is wrong with the attribute, or NULL. The entry's DN comes first. */
const char *entry_take(struct entry *entry, const struct ldif_line *line);

/* Is it one that holds a password or a hash? */
bool is_password_attribute(const char *name);

/*
 * Adds the entry's account to the export, if it is one, and empties the entry. Returns what is
 * wrong with the account, or NULL.
 */
const char *entry_end(struct entry *entry, struct export *export);

#endif
