/* SPDX-License-Identifier: BSD-3-Clause */
/*
 * The chance that a filter holds an unlisted key. Only the four basic operations are used, so the
 * module needs no maths library and every machine sizes a filter alike.
 */
#ifndef BLOOMPW_FILTER_RATE_H
#define BLOOMPW_FILTER_RATE_H

#include "filter/format.h"

/* The share of a table's bits that is still clear after `load` keys. */
double clear_share(uint64_t table_bits, uint64_t load);

/* The slots that the builder first gives a compact page's segment, and the page as a whole. */
static inline uint32_t segment_slots(uint32_t keys)
{
    return keys + 1 + keys * keys / 24000;
}

enum { TAIL_SLOTS = 14 };

/* The rate with `entries` keys, averaged over the Poisson distribution of block loads. */
double expected_rate(const struct geometry *geometry, uint64_t entries);

#endif
