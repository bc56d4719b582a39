/* SPDX-License-Identifier: BSD-3-Clause */
/* Counting the distinct keys in a store. */
#ifndef BLOOMPW_BUILDER_DISTINCT_H
#define BLOOMPW_BUILDER_DISTINCT_H

#include "builder/key_spread.h"
#include "builder/store.h"
#include "filter/lookup.h"

/*
 * Takes the spread anew; its `per_prefix` is allocated already. Keys that the filter `known` holds
 * are left out, if there is one. `total` is the number of keys stored, for the progress bar.
 */
bool count_distinct(const struct store *store, uint64_t total, const struct filter *known,
                    bool portable, struct key_spread *spread, struct error *error);

#endif
