/* SPDX-License-Identifier: BSD-3-Clause */
#include "builder/filterfile.h"

#include "util/memory.h"
#include "util/progress.h"
#include "util/system.h"
#include "util/units.h"

#include <math.h>

/* Set bits among [from, to). The checksum after the tables makes the last word readable. */
static uint64_t count_bits(const uint8_t *block, uint64_t from, uint64_t to)
{
    uint64_t count = 0;

    while (from < to) {
        uint64_t width = least_of(to - from, 56);
        uint64_t word = load_le64(block + from / 8) >> from % 8;

        count += (uint64_t)__builtin_popcountll(word & ((UINT64_C(1) << width) - 1));
        from += width;
    }
    return count;
}

static void measure_tables(const uint8_t *block, const struct geometry *geometry, struct fill *fill)
{
    double rate = 1;

    for (uint64_t table = 0; table < geometry->tables; table++) {
        uint64_t set =
            count_bits(block, table * geometry->table_bits, (table + 1) * geometry->table_bits);
        fill->used += set;
        rate *= (double)set / (double)geometry->table_bits;
    }
    fill->rate_sum += rate;
}

static void measure_ribbon(const uint8_t *page, struct fill *fill)
{
    uint32_t bounds[RIBBON_SEGMENTS + 1], slots = ribbon_bounds(page, bounds);

    fill->used += slots;
    fill->rate_sum += slots == 0;
    for (size_t i = 0; slots > 0 && i < RIBBON_SEGMENTS; i++) {
        /* The share of the segment's starts that have one bit more than the page's last. */
        double wider =
            (RIBBON_BITS % slots - 63.0 - bounds[i]) / fmax(bounds[i + 1] - bounds[i], 1);

        fill->rate_sum += ldexp(1 - fmin(fmax(wider, 0), 1) / 2, -(int)ribbon_width(slots, slots)) /
                          RIBBON_SEGMENTS;
    }
}

static bool is_empty(const uint8_t *block, const struct geometry *geometry)
{
    uint64_t first = geometry->compact ? RIBBON_AT_MATRIX : 0;

    for (uint64_t at = first; at < geometry->block_bytes - CHECKSUM_BYTES; at++)
        if (block[at] != 0)
            return false;
    return true;
}

bool measure_fill(const struct filter *filter, struct fill *fill, struct error *error)
{
    const struct geometry *geometry = &filter->header.geometry;
    uint64_t step = blocks_in(geometry, MIB);
    uint8_t *buffer AUTO_FREE = allocate_large((size_t)(step * geometry->block_bytes));
    struct progress progress AUTO(progress_end) = {0};

    progress_start(&progress, "checking", "blocks");
    *fill = (struct fill){.used = 0};
    for (uint64_t index = 0; index < geometry->blocks; index++) {
        struct block_window window = window_at(geometry, index / step, step, buffer);

        if (index % step == 0 && !window_read(&window, filter, error))
            return false;
        if (geometry->compact)
            measure_ribbon(block_at(&window, index), fill);
        else
            measure_tables(block_at(&window, index), geometry, fill);
        fill->empty_blocks += is_empty(block_at(&window, index), geometry);
        progress_update(&progress, index, (double)index / (double)geometry->blocks);
    }
    return true;
}
