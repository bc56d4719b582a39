/* SPDX-License-Identifier: BSD-3-Clause */
/* Which accounts have the same password, and dealing them out to the parts of an audit. */
#ifndef BLOOMPW_AUDIT_SHARING_H
#define BLOOMPW_AUDIT_SHARING_H

#include "audit/targets.h"

/*
 * Sets the group of each account that has a hash in common with another, numbered in the accounts'
 * order. Call it after find_empty() and before any guess, so that every part has the same numbers.
 */
void number_groups(const struct targets *targets, struct accounts *accounts);

/*
 * Keeps the accounts of one of `parts` parts, which count from 1. A group stays together, and each
 * part gets about as much of each scheme's work. The targets are of no use afterwards.
 */
void keep_part(struct accounts *accounts, unsigned part, unsigned parts);

struct sharing {
    const struct audited **members; /* group by group; the caller frees the array */
    size_t sharers, groups;
    size_t hidden; /* accounts that have only salted hashes, and are in no group */
};

/* Once the results are known: drops the groups that share no password after all, and counts. */
struct sharing settle_sharing(const struct targets *targets, struct accounts *accounts);

/* The index after the last member of the group that the one at `first` is in. */
size_t end_of_group(const struct sharing *sharing, size_t first);

#endif
