/* SPDX-License-Identifier: BSD-3-Clause */
/* What a set of distinct keys is like. Nothing here depends on the order in which they came. */
#ifndef BLOOMPW_BUILDER_KEY_SPREAD_H
#define BLOOMPW_BUILDER_KEY_SPREAD_H

#include "filter/place.h"
#include "lists/format/plan.h"

/* The lowest keys from which a dump's size is estimated: the error is about 1 in 4,096. */
#define SAMPLE_KEYS (UINT64_C(1) << 24)

struct key_spread {
    uint64_t entries, identity;
    uint16_t *per_prefix; /* PREFIXES counts that stop at their maximum, or NULL */
};

/* What a key adds to a filter's identity; also a well-mixed hash of it. */
static inline uint64_t key_fingerprint(struct key key)
{
    return key_scatter(key).high;
}

static inline uint32_t prefix_of(struct key key)
{
    return (uint32_t)(key.high >> (64 - PREFIX_BITS));
}

static inline void spread_add(struct key_spread *spread, struct key key)
{
    spread->entries++;
    spread->identity += key_fingerprint(key);
    if (spread->per_prefix && spread->per_prefix[prefix_of(key)] < UINT16_MAX)
        spread->per_prefix[prefix_of(key)]++;
}

/* Are the keys below prefix `end` spread less evenly than chance would spread them? */
bool spread_is_crowded(const struct key_spread *spread, uint32_t end);

/* How many prefixes have a key. */
uint32_t spread_prefixes(const struct key_spread *spread);

/*
 * The size of the whole set, with a margin, as the first prefixes that hold SAMPLE_KEYS keys
 * suggest; 0 if those below `end` hold fewer. A sorted dump reveals this long before it ends.
 */
uint64_t spread_estimate(const struct key_spread *spread, uint32_t end);

/*
 * The entries to size a filter of hashes for: the estimate wherever it proves right, so that a dump
 * gives the same bytes whether it was streamed or not; otherwise the exact count.
 */
uint64_t spread_capacity(const struct key_spread *spread);

#endif
