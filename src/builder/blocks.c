#include "builder/blocks.h"

#include "builder/dense.h"
#include "filter/bytes.h"
#include "filter/place.h"
#include "util/system.h"
#include "util/units.h"
#include "util/workers.h"

#include <stdlib.h>

uint64_t blocks_in(const struct geometry *geometry, uint64_t bytes)
{
    return least_of(most_of(bytes / geometry->block_bytes, 1), geometry->blocks);
}

static void insert_one(uint8_t *block, const struct geometry *geometry, struct key key)
{
    uint64_t bits[TABLES_MAX], tables = geometry->tables;

    key_bits(geometry, key, bits);
    for (uint64_t i = 0; i < tables; i++)
        block[bits[i] / 8] |= (uint8_t)(1U << bits[i] % 8);
}

void window_insert(const struct block_window *window, const struct key *keys, size_t count,
                   bool portable)
{
    const struct geometry *geometry = window->geometry;

    for (size_t same; count > 0; keys += same, count -= same) {
        uint64_t index = block_of(geometry, keys[0]);
        same = keys_in_block(geometry, keys, (size_t)least_of(count, DENSE_KEYS_MAX));
        if (index - window->first >= window->count)
            continue;

        uint8_t *block = block_at(window, index);
        if (portable || same < DENSE_KEYS_MIN || !dense_insert(block, geometry, keys, same))
            for (size_t i = 0; i < same; i++)
                insert_one(block, geometry, keys[i]);
    }
}

static bool holds_one(const uint8_t *block, const struct geometry *geometry, struct key key)
{
    uint64_t bits[TABLES_MAX], tables = geometry->tables;

    key_bits(geometry, key, bits);
    for (uint64_t i = 0; i < tables; i++)
        if (!(block[bits[i] / 8] >> bits[i] % 8 & 1))
            return false;
    return true;
}

void window_test(const struct block_window *window, const struct key *keys, size_t count,
                 bool *found, bool portable)
{
    if (!portable && dense_test(window, keys, count, found))
        return;
    for (size_t i = 0; i < count; i++)
        found[i] = holds_one(block_at(window, block_of(window->geometry, keys[i])),
                             window->geometry, keys[i]);
}

static size_t data_bytes(const struct block_window *window)
{
    return (size_t)window->geometry->block_bytes - CHECKSUM_BYTES;
}

void window_seal(const struct block_window *window, uint64_t seal)
{
    for (uint64_t index = window->first; index < window->first + window->count; index++) {
        uint8_t *block = block_at(window, index);
        store_le64(block + data_bytes(window),
                   checksum_continue(index, block, data_bytes(window)) ^ seal);
    }
}

uint64_t window_seal_of(const struct block_window *window, uint64_t index)
{
    const uint8_t *block = block_at(window, index);

    return checksum_continue(index, block, data_bytes(window)) ^
           load_le64(block + data_bytes(window));
}

bool window_read(const struct block_window *window, const struct filter *filter,
                 struct error *error)
{
    struct fault fault = {FAULT_NONE};

    if (!filter_read(filter, window->bytes, window_size(window),
                     block_offset(window->geometry, window->first), &fault))
        return fail_fault(error, &fault);
    for (uint64_t index = window->first; index < window->first + window->count; index++) {
        if (window_seal_of(window, index) != filter->seal) {
            fault_set(&fault, FAULT_BLOCK, filter->path);
            return fail_fault(error, &fault);
        }
    }
    return true;
}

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
    struct block_window window = {geometry, first, least_of(survey->step, geometry->blocks - first),
                                  survey->buffer};

    (void)worker;
    if (!window_read(&window, survey->filter, error))
        return false;
    for (uint64_t index = first; index < first + window.count; index++) {
        double rate = 1;
        for (uint64_t table = 0; table < geometry->tables; table++) {
            uint64_t set = count_bits(block_at(&window, index), table * geometry->table_bits,
                                      (table + 1) * geometry->table_bits);
            survey->fill->set_bits += set;
            rate *= (double)set / (double)geometry->table_bits;
        }
        survey->fill->rate_sum += rate;
    }
    return true;
}

bool survey_filter(const struct filter *filter, struct fill *fill, struct error *error)
{
    const struct geometry *geometry = &filter->header.geometry;
    uint64_t step = blocks_in(geometry, MIB);
    struct survey survey = {filter, fill, step,
                            allocate_large((size_t)(step * geometry->block_bytes))};
    struct jobs jobs = {(geometry->blocks + step - 1) / step,
                        survey_window,
                        &survey,
                        "checking",
                        "blocks",
                        geometry->blocks};

    *fill = (struct fill){0, 0};
    bool ok = run_jobs(&jobs, 1, error);
    free(survey.buffer);
    return ok;
}
