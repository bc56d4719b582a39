/* SPDX-License-Identifier: BSD-3-Clause */
/* Windows of consecutive blocks in memory. Keys are in their placed form. */
#ifndef BLOOMPW_BUILDER_BLOCKS_H
#define BLOOMPW_BUILDER_BLOCKS_H

#include "builder/header.h"
#include "builder/solver.h"
#include "filter/lookup.h"
#include "util/report.h"
#include "util/units.h"

struct block_window {
    const struct geometry *geometry;
    uint64_t first, count;
    uint8_t *bytes;
};

static inline size_t window_size(const struct block_window *window)
{
    return (size_t)(window->count * window->geometry->block_bytes);
}

static inline uint8_t *block_at(const struct block_window *window, uint64_t index)
{
    return window->bytes + (index - window->first) * window->geometry->block_bytes;
}

/* The `index`-th window of `step` blocks. The last may be shorter. */
static inline struct block_window window_at(const struct geometry *geometry, uint64_t index,
                                            uint64_t step, uint8_t *bytes)
{
    return (struct block_window){.geometry = geometry,
                                 .first = index * step,
                                 .count = least_of(step, geometry->blocks - index * step),
                                 .bytes = bytes};
}

/* How many of the first `count` keys, at least one, lie in the first key's block. */
static inline size_t keys_in_block(const struct geometry *geometry, const struct key *keys,
                                   size_t count)
{
    uint64_t index = block_of(geometry, keys[0]);
    size_t same = 1;

    while (same < count && block_of(geometry, keys[same]) == index)
        same++;
    return same;
}

/* How many blocks fit in `bytes`: at least one, at most all. */
uint64_t blocks_in(const struct geometry *geometry, uint64_t bytes);

/*
 * The first is for a Bloom filter only. Both are fastest when each block's keys are together. The
 * first passes over keys whose block is outside the window; the second must not be given any.
 */
void window_insert(const struct block_window *window, const struct key *keys, size_t count);
void window_test(const struct block_window *window, const struct key *keys, size_t count,
                 bool *found);

/* Makes the blocks anew, of either structure, from distinct keys in rising order. */
void window_make(const struct block_window *window, const struct key *keys, size_t count,
                 struct block_maker *maker);

/* Writes each block's checksum. */
void window_seal(const struct block_window *window, uint64_t seal);

/* The seal that the block's stored checksum implies: a wrong one means damage. */
uint64_t window_seal_of(const struct block_window *window, uint64_t index);

/* Reads the window's blocks and checks each. */
bool window_read(const struct block_window *window, const struct filter *filter,
                 struct error *error);

#endif
