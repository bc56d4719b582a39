/* Windows of consecutive blocks in memory. Keys are in their placed form. */
#ifndef BLOOMPW_BUILDER_BLOCKS_H
#define BLOOMPW_BUILDER_BLOCKS_H

#include "filter/lookup.h"
#include "filter/place.h"
#include "util/report.h"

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
 * Both are fastest when each block's keys are together. The first passes over keys whose block is
 * outside the window; the second must not be given any.
 */
void window_insert(const struct block_window *window, const struct key *keys, size_t count,
                   bool portable);
void window_test(const struct block_window *window, const struct key *keys, size_t count,
                 bool *found, bool portable);

/* Writes each block's checksum. */
void window_seal(const struct block_window *window, uint64_t seal);

/* The seal that the block's stored checksum implies: a wrong one means damage. */
uint64_t window_seal_of(const struct block_window *window, uint64_t index);

/* Reads the window's blocks and checks each. */
bool window_read(const struct block_window *window, const struct filter *filter,
                 struct error *error);

struct fill {
    uint64_t set_bits;
    double rate_sum; /* of each block's chance to hold an unlisted key */
};

/* Reads and checks the whole filter, and measures how full it is. */
bool survey_filter(const struct filter *filter, struct fill *fill, struct error *error);

static inline double observed_rate(const struct fill *fill, const struct geometry *geometry)
{
    return fill->rate_sum / (double)geometry->blocks;
}

#endif
