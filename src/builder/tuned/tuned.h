/* SPDX-License-Identifier: BSD-3-Clause */
/*
 * Hand-tuned work on one block. Each has a plain twin that gives the same result, and returns
 * false, having done nothing, if it does not suit this processor or geometry.
 */
#ifndef BLOOMPW_BUILDER_TUNED_TUNED_H
#define BLOOMPW_BUILDER_TUNED_TUNED_H

#include "builder/substitute.h"
#include "lists/tuned/tuned.h"

/* With fewer keys than the least, the fixed cost of inserting is not repaid. */
enum { TUNED_KEYS_MIN = 64, TUNED_KEYS_MAX = 1024 };

bool tuned_bloom_insert(uint8_t *block, const struct geometry *geometry, const struct key *keys,
                        size_t count);
bool tuned_bloom_test(const uint8_t *block, const struct geometry *geometry, const struct key *keys,
                      size_t count, bool *found);

bool tuned_substitute(const struct pivot *pivots, uint32_t slots, uint8_t *page);
bool tuned_ribbon_test(const uint8_t *page, const struct key *keys, size_t count, bool *found);

#endif
