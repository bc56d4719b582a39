/* SPDX-License-Identifier: BSD-3-Clause */
/* The solver's last step. It is inline so that tuned/ribbon.c can compile it for its processor. */
#ifndef BLOOMPW_BUILDER_SUBSTITUTE_H
#define BLOOMPW_BUILDER_SUBSTITUTE_H

#include "builder/header.h"
#include "filter/ribbon.h"

/* An equation whose first slot is the one that it is filed under; all zero if there is none. */
struct pivot {
    uint64_t slots, fingerprint;
};

static inline void store_ribbon_bits(uint8_t *page, uint32_t first, uint64_t bits)
{
    uint8_t *at = page + RIBBON_AT_MATRIX + first / 8;

    if (first >= RIBBON_BITS)
        return;
    if (RIBBON_BITS - first < 64)
        bits &= (UINT64_C(1) << (RIBBON_BITS - first)) - 1;
    store_le64(at, load_le64(at) | bits << first % 8);
    at[8] |= (uint8_t)(bits >> 1 >> (63 - first % 8));
}

/* Works from the last slot to the first, in a zeroed page. A slot without an equation stays 0. */
static inline __attribute__((always_inline)) void substitute(const struct pivot *pivots,
                                                             uint32_t slots, uint8_t *page)
{
    unsigned width = RIBBON_BITS / slots < 64 ? RIBBON_BITS / slots + 1 : 64;
    uint64_t columns[64] = {0}; /* from the current slot on */

    for (uint32_t slot = slots; slot-- > 0;) {
        const struct pivot pivot = pivots[slot];

        for (unsigned i = 0; i < width; i++) {
            uint64_t later = columns[i] << 1;
            columns[i] =
                later |
                (((uint64_t)__builtin_popcountll(later & pivot.slots) ^ pivot.fingerprint >> i) &
                 1);
        }
        for (unsigned i = 0; slot % 64 == 0 && i < width; i++)
            store_ribbon_bits(page, i * slots + slot, columns[i]);
    }
}

#endif
