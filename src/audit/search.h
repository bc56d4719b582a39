/* SPDX-License-Identifier: BSD-3-Clause */
/* Trying the guesses against the targets. Which guess matched is not kept. */
#ifndef BLOOMPW_AUDIT_SEARCH_H
#define BLOOMPW_AUDIT_SEARCH_H

#include "audit/batch.h"

/* The caller sets the first three members, and zeroes the rest. */
struct guess_search {
    struct guess_plan *plan;
    unsigned threads;
    const _Atomic int *stop; /* the search ends soon after this is not 0 */

    bool has_speed[SPEEDS]; /* are there targets of that kind? */
    struct queued_batch *batches;
    size_t count;
};

/* Finds the unsalted hashes of the empty password, which filters may have too. It takes no time. */
void find_empty(const struct targets *targets);

void search_open(struct guess_search *search, const struct targets *targets);

/* Reads the plan's lists, and tries every entry on the unsalted hashes. */
bool search_lists(const struct guess_search *search, struct error *error);

/* In seconds. Call it once the plan has its guesses. */
double search_estimate(const struct guess_search *search);

/*
 * Call it next. All schemes get the same time, for as long as they need it. Each target that has
 * met all its guesses has a result afterwards.
 */
void search_run(const struct guess_search *search);

void search_close(struct guess_search *search);

#endif
