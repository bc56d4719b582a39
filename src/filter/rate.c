/* SPDX-License-Identifier: BSD-3-Clause */
#include "filter/rate.h"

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

double clear_share(uint64_t table_bits, uint64_t load)
{
    return power(1 - 1 / (double)table_bits, load);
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

double expected_rate(const struct geometry *geometry, uint64_t entries)
{
    double mean = (double)entries / (double)geometry->blocks;
    uint64_t load = entries / geometry->blocks;

    if (geometry->compact && (geometry->blocks == 1 || mean > EVEN_LOAD))
        return ribbon_rate(load);
    if (geometry->blocks == 1 || mean > EVEN_LOAD)
        return power(1 - clear_share(geometry->table_bits, load), geometry->tables);

    /* Weights are relative to the likeliest load. Go down to the first that counts, then sum. */
    double weight = 1;
    for (; load > 0 && weight > NEGLIGIBLE_WEIGHT; load--)
        weight *= (double)load / mean;

    double clear = geometry->compact ? 0 : clear_share(geometry->table_bits, load);
    double step = geometry->compact ? 0 : clear_share(geometry->table_bits, 1);
    double sum = 0, total = 0;
    while ((double)load <= mean || weight > NEGLIGIBLE_WEIGHT) {
        sum +=
            weight * (geometry->compact ? ribbon_rate(load) : power(1 - clear, geometry->tables));
        total += weight;
        clear *= step;
        load++;
        weight *= mean / (double)load;
    }
    return sum / total;
}
