/* SPDX-License-Identifier: BSD-3-Clause */
/* The different hashes of all accounts, so that each is tried only once. */
#ifndef BLOOMPW_AUDIT_TARGETS_H
#define BLOOMPW_AUDIT_TARGETS_H

#include "audit/accounts/accounts.h"

/* One account's use of a hash. */
struct use_of_hash {
    struct hash *hash;
    struct audited *account;
};

/* The uses of one hash. Only that of the first is tried. */
struct target {
    struct hash *hash;
    const struct use_of_hash *uses;
    size_t use_count;
};

struct targets {
    struct use_of_hash *uses;
    struct target *items; /* in the order of hash_compare(), so each scheme's are together */
    size_t count;
};

/* Of the hashes that can be tried, and have no result yet. */
void targets_gather(struct targets *targets, struct accounts *accounts);

/* The index after the last target of the scheme that the one at `first` has. */
size_t end_of_scheme(const struct targets *targets, size_t first);

/* Gives every use of a hash the result of the one that was tried. */
void targets_share_results(const struct targets *targets);

void targets_free(struct targets *targets);

#endif
