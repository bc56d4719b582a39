/* SPDX-License-Identifier: BSD-3-Clause */
/* Trying the guesses against the targets. Which guess matched is not kept. */
#ifndef BLOOMPW_AUDIT_SEARCH_H
#define BLOOMPW_AUDIT_SEARCH_H

#include "audit/guesses/sources.h"
#include "audit/targets.h"

struct search_run {
    const struct targets *targets;
    const struct guess_plan *plan;
    unsigned threads;
    const _Atomic int *stop; /* the search ends soon after this is not 0 */
};

/* Finds the unsalted hashes of the empty password, which filters may have too. It takes no time. */
void find_empty(const struct targets *targets);

/* In seconds, from a few guesses for each scheme. */
double estimate_search(const struct search_run *run);

/* Each target that has met all its guesses has a result afterwards. */
void search(const struct search_run *run);

#endif
