/* SPDX-License-Identifier: BSD-3-Clause */
/* Making one page of the compact structure from its keys. */
#ifndef BLOOMPW_BUILDER_SOLVER_H
#define BLOOMPW_BUILDER_SOLVER_H

#include "filter/ribbon.h"

/* A thread's working memory. Zero it to start. */
struct block_maker {
    struct solver_room *room;
};

enum { HASHES_MAX = 2 * RIBBON_KEYS_MAX };

/* Drops repeats from at most HASHES_MAX position_seed()s, and returns how many are left. */
size_t distinct_hashes(struct block_maker *maker, uint64_t *hashes, size_t count);

/*
 * Fills all but the checksum. The bytes depend only on the set of hashes, which may be reordered.
 * It cannot fail: a page with more keys than it has bits for holds every key.
 */
void solve_page(struct block_maker *maker, uint64_t *hashes, size_t count, uint8_t *page);

/* The same for distinct keys. */
void solve_page_of_keys(struct block_maker *maker, const struct key *keys, size_t count,
                        uint8_t *page);

void block_maker_free(struct block_maker *maker);

#endif
