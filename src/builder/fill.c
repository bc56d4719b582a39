/* SPDX-License-Identifier: BSD-3-Clause */
#include "builder/fill.h"

#include "util/system.h"
#include "util/units.h"
#include "util/workers.h"

#include <math.h>
#include <stdlib.h>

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

struct survey {
    const struct filter *filter;
    struct fill *fill;
    uint64_t step;
    uint8_t *buffer;
};

static bool survey_window(void *context, unsigned worker, uint64_t job, struct error *error)
{
    const struct survey *survey = context;
    const struct geometry *geometry = &survey->filter->header.geometry;
    uint64_t first = job * survey->step;
    struct block_window window = {.geometry = geometry,
                                  .first = first,
                                  .count = least_of(survey->step, geometry->blocks - first),
                                  .bytes = survey->buffer};

    (void)worker;
    if (!window_read(&window, survey->filter, error))
        return false;
    for (uint64_t index = first; index < first + window.count; index++) {
        if (geometry->compact)
            measure_ribbon(block_at(&window, index), survey->fill);
        else
            measure_tables(block_at(&window, index), geometry, survey->fill);
    }
    return true;
}

bool measure_fill(const struct filter *filter, struct fill *fill, struct error *error)
{
    const struct geometry *geometry = &filter->header.geometry;
    uint64_t step = blocks_in(geometry, MIB);
    struct survey survey = {.filter = filter,
                            .fill = fill,
                            .step = step,
                            .buffer = allocate_large((size_t)(step * geometry->block_bytes))};
    struct jobs jobs = {.count = (geometry->blocks + step - 1) / step,
                        .run = survey_window,
                        .context = &survey,
                        .label = "checking",
                        .unit = "blocks",
                        .units = geometry->blocks};

    *fill = (struct fill){.used = 0, .rate_sum = 0};
    bool ok = run_jobs(&jobs, 1, error);
    free(survey.buffer);
    return ok;
}
