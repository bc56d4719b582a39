/* SPDX-License-Identifier: BSD-3-Clause */
#include "builder/key_spread.h"

#include <math.h>

enum { CELLS_MIN = 16, CELL_MEAN_MIN = 32 };

static uint64_t keys_between(const struct key_spread *spread, uint32_t first, uint32_t end)
{
    uint64_t sum = 0;

    for (uint32_t prefix = first; prefix < end; prefix++)
        sum += spread->per_prefix[prefix];
    return sum;
}

/* A chi-squared test, so wide that uniform keys fail it less than once in 10^12 times. */
static bool cells_are_uneven(const struct key_spread *spread, uint32_t cells, uint32_t width)
{
    double total = (double)keys_between(spread, 0, cells * width), mean = total / cells;
    double squares = 0, fullest = 0;

    if (mean < (cells > CELLS_MIN ? CELL_MEAN_MIN : 0.5))
        return false;
    for (uint32_t cell = 0; cell < cells; cell++) {
        double keys = (double)keys_between(spread, cell * width, (cell + 1) * width);
        squares += (keys - mean) * (keys - mean);
        fullest = fmax(fullest, keys);
    }
    /* The last term lets cells differ by 1%, which changes no rate that one could measure. */
    return squares / mean > cells + 8 * sqrt(2.0 * cells) + 60 + total / 10000 ||
           fullest > 2 * mean + 100;
}

bool spread_is_crowded(const struct key_spread *spread, uint32_t end)
{
    uint64_t total = keys_between(spread, 0, end);

    for (uint32_t prefix = 0; total >= UINT16_MAX && prefix < end; prefix++)
        if (spread->per_prefix[prefix] == UINT16_MAX)
            return true;
    for (uint32_t width = 1; end / width >= CELLS_MIN; width *= 16)
        if (cells_are_uneven(spread, end / width, width))
            return true;
    return false;
}

uint32_t spread_prefixes(const struct key_spread *spread)
{
    uint32_t count = 0;

    for (uint32_t prefix = 0; prefix < PREFIXES; prefix++)
        count += spread->per_prefix[prefix] > 0;
    return count;
}

/* Four standard errors of an estimate from SAMPLE_KEYS keys. */
static uint64_t margin(uint64_t entries)
{
    return entries / (uint64_t)(sqrt((double)SAMPLE_KEYS) / 4);
}

uint64_t spread_estimate(const struct key_spread *spread, uint32_t end)
{
    uint64_t sum = 0;

    for (uint32_t prefix = 0; prefix < end; prefix++) {
        sum += spread->per_prefix[prefix];
        if (sum >= SAMPLE_KEYS) {
            uint64_t estimate = sum * PREFIXES / (prefix + 1);
            return estimate + margin(estimate);
        }
    }
    return 0;
}

uint64_t spread_capacity(const struct key_spread *spread)
{
    uint64_t entries = spread->entries, estimate = spread_estimate(spread, PREFIXES);
    bool right =
        entries <= estimate + margin(estimate) && entries + 4 * margin(estimate) >= estimate;

    return right ? estimate : entries;
}
