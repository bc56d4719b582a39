/* SPDX-License-Identifier: BSD-3-Clause */
/* What a set of distinct keys is like. Nothing here depends on the order in which they came. */
#ifndef BLOOMPW_BUILDER_CENSUS_H
#define BLOOMPW_BUILDER_CENSUS_H

#include "filter/place.h"
#include "lists/form.h"

/* The lowest keys from which a dump's size is estimated: the error is about 1 in 4,096. */
#define SAMPLE_KEYS (UINT64_C(1) << 24)

struct census {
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

static inline void census_add(struct census *census, struct key key)
{
    census->entries++;
    census->identity += key_fingerprint(key);
    if (census->per_prefix && census->per_prefix[prefix_of(key)] < UINT16_MAX)
        census->per_prefix[prefix_of(key)]++;
}

/* Are the keys below prefix `end` spread less evenly than chance would spread them? */
bool census_is_crowded(const struct census *census, uint32_t end);

/* How many prefixes have a key. */
uint32_t census_prefixes(const struct census *census);

/*
 * The size of the whole set, with a margin, as the first prefixes that hold SAMPLE_KEYS keys
 * suggest; 0 if those below `end` hold fewer. A sorted dump reveals this long before it ends.
 */
uint64_t census_estimate(const struct census *census, uint32_t end);

/*
 * The entries to size a filter of hashes for: the estimate wherever it proves right, so that a dump
 * gives the same bytes whether it was streamed or not; otherwise the exact count.
 */
uint64_t census_capacity(const struct census *census);

#endif
