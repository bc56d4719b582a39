/* SPDX-License-Identifier: BSD-3-Clause */
/*
 * A block of the compact structure: a ribbon filter (Dillinger and Walzer, 2021) in one page. The
 * page is a matrix of bits with a row for each slot. A key picks up to 64 neighbouring slots, and
 * is present if their rows add up to its fingerprint. bloompw-filter(5) is the specification.
 */
#ifndef BLOOMPW_FILTER_RIBBON_H
#define BLOOMPW_FILTER_RIBBON_H

#include "filter/bytes.h"
#include "filter/place.h"

enum {
    /* Keys fall evenly into segments, and each segment has as many slots as its keys need. */
    RIBBON_SEGMENTS = 14,
    RIBBON_AT_SEED = 0,
    RIBBON_AT_SLOTS = 2,
    RIBBON_AT_ENDS = 4,
    RIBBON_AT_MATRIX = RIBBON_AT_ENDS + 2 * RIBBON_SEGMENTS,
    RIBBON_BITS = 8 * (PAGE_BYTES - CHECKSUM_BYTES - RIBBON_AT_MATRIX),
    RIBBON_KEYS_MAX = 28000, /* beyond this, a page would not have one bit for each slot */
};

/* What a key asks of a page. */
struct equation {
    uint32_t start;
    uint64_t slots; /* bit i stands for slot start + i */
    uint64_t fingerprint;
};

/* `hash` is the key's position_seed(). Its first word picks the segment, and the place in it. */
static inline uint64_t ribbon_state(uint64_t hash, uint32_t seed)
{
    return hash + 3 * SEED_STEP * seed;
}

/* `bounds` are where each segment begins, and where the last ends. */
static inline struct equation ribbon_equation(uint64_t state, const uint32_t *bounds,
                                              uint32_t slots)
{
    uint64_t word = next_word(&state), segment = next_position(&word, RIBBON_SEGMENTS);
    struct equation equation = {
        .start = bounds[segment] +
                 (uint32_t)((word >> 32) * (bounds[segment + 1] - bounds[segment]) >> 32)};

    equation.slots = next_word(&state) | 1;
    equation.fingerprint = next_word(&state);
    if (slots - equation.start < 64)
        equation.slots &= (UINT64_C(1) << (slots - equation.start)) - 1;
    return equation;
}

/* How many bits a key at `start` is compared in. Spare bits widen the first slots. */
static inline unsigned ribbon_width(uint32_t slots, uint32_t start)
{
    unsigned width = RIBBON_BITS / slots + (start + 64 <= RIBBON_BITS % slots);

    return width < 64 ? width : 64;
}

/* Returns the page's slots, or 0 if it holds every key: it is overloaded, or makes no sense. */
uint32_t ribbon_bounds(const uint8_t *page, uint32_t bounds[RIBBON_SEGMENTS + 1]);

/* 64 bits of the matrix, whose columns follow each other. The checksum makes the last readable. */
static inline uint64_t ribbon_bits(const uint8_t *page, uint32_t first)
{
    const uint8_t *at = page + RIBBON_AT_MATRIX + first / 8;

    return load_le64(at) >> first % 8 | (uint64_t)at[8] << 1 << (63 - first % 8);
}

/* `slots` and `bounds` are the page's. Inline, so that tuned/ can compile it for a processor. */
static inline __attribute__((always_inline)) bool
ribbon_matches(const uint8_t *page, const uint32_t *bounds, uint32_t slots, struct key key)
{
    uint64_t state = ribbon_state(position_seed(key), load_le16(page + RIBBON_AT_SEED)), sum = 0;
    struct equation equation = ribbon_equation(state, bounds, slots);
    unsigned width = ribbon_width(slots, equation.start);

    for (unsigned column = width; column-- > 0;)
        sum = 2 * sum + (unsigned)__builtin_parityll(
                            ribbon_bits(page, column * slots + equation.start) & equation.slots);
    return width == 0 || (sum ^ equation.fingerprint) << (64 - width) == 0;
}

bool ribbon_holds(const uint8_t page[PAGE_BYTES], struct key key);

/* The slots that the builder first gives a compact page's segment, and the page as a whole. */
static inline uint32_t segment_slots(uint32_t keys)
{
    return keys + 1 + keys * keys / 24000;
}

enum { TAIL_SLOTS = 14 };

#endif
