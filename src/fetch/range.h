/* SPDX-License-Identifier: BSD-3-Clause */
/* One reply of the Pwned Passwords range service. */
#ifndef BLOOMPW_FETCH_RANGE_H
#define BLOOMPW_FETCH_RANGE_H

#include "builder/sorted.h"
#include "lists/format/plan.h"

/* Makes the keys distinct and rising. */
void range_sort(struct key_list *range);

/*
 * Accepts only a whole, well-formed reply with this kind of hash. `body` is followed by
 * TEXT_PADDING line feeds. The keys are distinct and rising, and the caller frees them.
 */
bool parse_range(struct span body, enum key_kind kind, uint32_t prefix, uint64_t min_count,
                 struct key_list *range, struct error *error);

#endif
