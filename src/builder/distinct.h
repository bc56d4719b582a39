/* SPDX-License-Identifier: BSD-3-Clause */
/* Counting the distinct keys in a store. */
#ifndef BLOOMPW_BUILDER_DISTINCT_H
#define BLOOMPW_BUILDER_DISTINCT_H

#include "builder/census.h"
#include "builder/store.h"
#include "filter/lookup.h"

/*
 * Takes the census anew; its `per_prefix` is allocated already. Keys that the filter `known` holds
 * are left out, if there is one. `total` is the number of keys stored, for the progress bar.
 */
bool count_distinct(const struct store *store, uint64_t total, const struct filter *known,
                    bool portable, struct census *census, struct error *error);

#endif
