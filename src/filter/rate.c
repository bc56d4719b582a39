/* SPDX-License-Identifier: BSD-3-Clause */
/*
 * The chance that a filter holds an unlisted key. Only the four basic operations are used, so the
 * module needs no maths library and every machine sizes a filter alike.
 */
#include "filter/ribbon.h"

/* Above this mean, loads differ by a thousandth and the mean stands for all of them. */
#define EVEN_LOAD 1e6
#define NEGLIGIBLE_WEIGHT 1e-18

static double power(double base, uint64_t exponent)
{
    double result = 1;
    for (; exponent > 0; exponent /= 2) {
        if (exponent % 2 == 1)
            result *= base;
        base *= base;
    }
    return result;
}

static double ribbon_rate(uint64_t load)
{
    if (load > RIBBON_KEYS_MAX)
        return 1;

    /* Each segment holds `each` keys or one more, give or take; retries add a slot on average. */
    uint32_t each = (uint32_t)load / RIBBON_SEGMENTS, more = (uint32_t)load % RIBBON_SEGMENTS;
    uint32_t starts =
        segment_slots(each) * (RIBBON_SEGMENTS - more) + segment_slots(each + 1) * more;
    uint32_t slots = starts + TAIL_SLOTS + 1, left = RIBBON_BITS % slots;
    double wider = left >= 64 ? (left - 63.0) / starts : 0;

    return power(0.5, ribbon_width(slots, slots)) * (1 - wider / 2);
}

static double block_rate(const struct geometry *geometry, uint64_t load)
{
    if (geometry->compact)
        return ribbon_rate(load);
    return power(1 - power(1 - 1 / (double)geometry->table_bits, load), geometry->tables);
}

double expected_rate(const struct geometry *geometry, uint64_t entries)
{
    double mean = (double)entries / (double)geometry->blocks, weight = 1, sum = 0, total = 0;
    uint64_t load = entries / geometry->blocks;

    if (geometry->blocks == 1 || mean > EVEN_LOAD)
        return block_rate(geometry, load);

    /* Weights are relative to the likeliest load. Go down to the first that counts, then sum. */
    for (; load > 0 && weight > NEGLIGIBLE_WEIGHT; load--)
        weight *= (double)load / mean;
    while ((double)load <= mean || weight > NEGLIGIBLE_WEIGHT) {
        sum += weight * block_rate(geometry, load);
        total += weight;
        weight *= mean / (double)++load;
    }
    return sum / total;
}
