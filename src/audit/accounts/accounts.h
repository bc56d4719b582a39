/* SPDX-License-Identifier: BSD-3-Clause */
/* The accounts of this host, or of the export of a directory. read.h reads them. */
#ifndef BLOOMPW_AUDIT_ACCOUNTS_ACCOUNTS_H
#define BLOOMPW_AUDIT_ACCOUNTS_ACCOUNTS_H

#include "audit/schemes/hash.h"
#include "policy/stringlist.h"
#include "util/report.h"

#include <time.h>

enum form {
    FORM_UNKNOWN,
    FORM_SHADOW,
    FORM_PWDUMP,
    FORM_SMBPASSWD,
    FORM_LDIF,
    FORM_HTPASSWD,
    FORM_NTHASH,
    FORMS
};

enum { NAME_BYTES_MAX = 1024, PASSWORDS_MAX = 64, ACCOUNTS_MAX = 2000000, DAY_SECONDS = 86400 };

/* In each of these, the first value says that the export cannot tell. A later value outranks it. */
enum answer { UNTOLD, ANSWER_NO, ANSWER_YES };
enum account_kind { KIND_UNTOLD, KIND_PERSON, KIND_COMPUTER, KIND_SERVICE };

struct audited {
    char *login;     /* as the export spells it */
    char *own_name;  /* if another account has that login too: one that tells them apart; or NULL */
    char *dn;        /* or NULL */
    char *full_name; /* or NULL */
    struct hash **hashes;
    uint32_t hash_count;
    uint32_t group;       /* of those with the same password, from 1; or 0 */
    uint32_t number;      /* in a Windows form: its RID or its user id */
    int32_t password_day; /* on which it was set, since 1970; or 0 */
    enum account_kind kind;
    enum answer privileged, never_expires;
    bool is_local; /* to one computer, in an export that may have a domain's accounts too */
    bool is_disabled, has_lm_hash, is_in_clear;
};

/* What became of an export's lines. Each is counted once. */
struct line_counts {
    uint64_t of_accounts;
    uint64_t other; /* what the form is known to hold besides */
    uint64_t unreadable;
};

/* Zero it to start. */
struct accounts {
    struct audited *items;
    size_t count;
    enum form form;
    struct line_counts lines;
    bool may_be_cut_short;

    uint32_t *index; /* by login: places in `items`, from 1 */
    size_t index_size;
};

static inline const char *name_of(const struct audited *account)
{
    return account->own_name ? account->own_name : account->login;
}

/* Each takes over what it is given. The second returns the account in its new place. */
void account_add_hash(struct audited *account, struct hash *hash);
struct audited *accounts_add(struct accounts *accounts, struct audited *account);

/* The last account with this login, or NULL. Only until accounts are dropped. */
struct audited *accounts_find(const struct accounts *accounts, const char *login, size_t size);

/* Marks the hashes from `first` on as ones that nobody can log in with. */
void account_lock(struct audited *account, size_t first);

void account_set_date(struct audited *account, time_t seconds);

/* Takes what its login shell tells. */
void account_take_shell(struct audited *account, const char *shell);

/* Gives those that share a login their DNs as names, and a local account the prefix ".\". */
void accounts_tell_apart(struct accounts *accounts);

/* Gives each its DN as its name. False if the export has no DNs. */
bool accounts_name_by_dn(struct accounts *accounts);

/* Drops each account whose place is not marked. */
void accounts_keep(struct accounts *accounts, const bool *is_kept);

/* Drops all but those of these names, logins or DNs. It is an error if one of them is not there. */
bool accounts_select(struct accounts *accounts, const struct string_list *names, const char *path,
                     struct error *error);

/* The hash that decides the account's result, or NULL. */
const struct hash *deciding_hash(const struct audited *account);
enum result result_of(const struct audited *account);

static inline bool is_weak(enum result result)
{
    return result == RESULT_COMMON || result == RESULT_EMPTY;
}

/* Is it unfinished because there was too little memory for one of its hashes? */
bool lacked_memory(const struct audited *account);

/* The name of the weakest scheme that its password is stored in, or NULL. */
const char *weakest_scheme(const struct audited *account);

/* What the holder types to log in: the name without its domain, or a DN's first value. Free it. */
char *short_name(const struct audited *account);

/* The first label of its domain's name, for the caller to free; or NULL. */
char *domain_name(const struct audited *account);

/* These wipe the hashes too. */
void account_free(struct audited *account);
void accounts_free(struct accounts *accounts);

#endif
