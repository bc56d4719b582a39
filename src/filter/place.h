/* SPDX-License-Identifier: BSD-3-Clause */
/* Where a key's bits lie: its block, then one position in each of that block's tables. */
#ifndef BLOOMPW_FILTER_PLACE_H
#define BLOOMPW_FILTER_PLACE_H

#include "filter/format.h"

/* The constants of SplitMix64. */
#define MIX_FIRST UINT64_C(0xBF58476D1CE4E5B9)
#define MIX_SECOND UINT64_C(0x94D049BB133111EB)
#define SEED_STEP UINT64_C(0x9E3779B97F4A7C15)

/* The upper half of the 128-bit product. */
static inline uint64_t multiply_high(uint64_t a, uint64_t b)
{
#ifdef __SIZEOF_INT128__
    return (uint64_t)(__extension__((unsigned __int128)a * b) >> 64);
#else
    uint64_t a_low = (uint32_t)a, a_high = a >> 32, b_low = (uint32_t)b, b_high = b >> 32;
    uint64_t middle = a_high * b_low + (a_low * b_low >> 32);
    return a_high * b_high + (middle >> 32) + ((a_low * b_high + (uint32_t)middle) >> 32);
#endif
}

/* The SplitMix64 output function: a bijection in which every bit affects every other. */
static inline uint64_t mix(uint64_t x)
{
    x = (x ^ (x >> 30)) * MIX_FIRST;
    x = (x ^ (x >> 27)) * MIX_SECOND;
    return x ^ (x >> 31);
}

/* Spreads keys that share their leading bits, as a partial dump's do, over all blocks. */
static inline struct key key_scatter(struct key key)
{
    return (struct key){.high = mix(key.high + mix(key.low)), .low = key.low};
}

/* The key as this filter files it. The functions below take keys in that form. */
static inline struct key key_placed(const struct header *header, struct key key)
{
    return header->scattered ? key_scatter(key) : key;
}

static inline uint64_t block_of(const struct geometry *geometry, struct key key)
{
    return multiply_high(key.high, geometry->blocks);
}

/* How many positions one mixed word yields. Eight bits stay unused to keep them unbiased. */
static inline unsigned draws_per_word(uint64_t table_bits)
{
    return 56 / (unsigned)(64 - __builtin_clzll(table_bits));
}

static inline uint64_t position_seed(struct key key)
{
    return key.low + mix(key.high);
}

static inline uint64_t next_word(uint64_t *seed)
{
    *seed += SEED_STEP;
    return mix(*seed);
}

/* Reads `word` as a fraction and takes its next digit in base `table_bits`. */
static inline uint64_t next_position(uint64_t *word, uint64_t table_bits)
{
    uint64_t position = multiply_high(*word, table_bits);
    *word *= table_bits;
    return position;
}

/* Writes the key's bit numbers within its block, one for each table, in rising order. */
static inline void key_bits(const struct geometry *geometry, struct key key, uint64_t *bits)
{
    unsigned draws = draws_per_word(geometry->table_bits);
    uint64_t seed = position_seed(key);

    for (uint64_t table = 0; table < geometry->tables;) {
        uint64_t word = next_word(&seed);
        for (unsigned i = 0; i < draws && table < geometry->tables; i++, table++)
            bits[table] = table * geometry->table_bits + next_position(&word, geometry->table_bits);
    }
}

#endif
