/* SPDX-License-Identifier: BSD-3-Clause */
/* One reply of the Pwned Passwords range service. */
#ifndef BLOOMPW_FETCH_RANGE_H
#define BLOOMPW_FETCH_RANGE_H

#include "lists/format/plan.h"
#include "util/report.h"

struct range {
    struct key *keys; /* distinct and rising; the owner frees them */
    size_t count;
    size_t listed; /* hashes in the reply, rare ones included */
};

/* Makes the keys distinct and rising. */
void range_sort(struct range *range);

/* Accepts only a whole, well-formed SHA-1 reply. `body` is followed by TEXT_PADDING line feeds. */
bool parse_range(struct span body, uint32_t prefix, uint64_t min_count, struct range *range,
                 struct error *error);

#endif
