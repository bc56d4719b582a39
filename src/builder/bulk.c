/* SPDX-License-Identifier: BSD-3-Clause */
#include "builder/bulk.h"

#include "filter/place.h"
#include "util/memory.h"
#include "util/system.h"
#include "util/units.h"

#include <stdlib.h>
#include <string.h>

/* What is read at a time when most blocks are needed. It stays in the cache. */
enum { WINDOW_BYTES = 64 << 10 };

static void release_keys(struct bulk *bulk)
{
    if (bulk->sorted)
        explicit_bzero(bulk->sorted, bulk->used * sizeof *bulk->sorted);
    free(bulk->found);
    free(bulk->answers);
    free(bulk->places);
    free(bulk->sorted);
}

static void reserve(struct bulk *bulk, size_t count)
{
    if (count > bulk->capacity) {
        release_keys(bulk);
        bulk->capacity = count + count / 8;
        bulk->found = allocate_large(bulk->capacity);
        bulk->answers = allocate_large(bulk->capacity);
        bulk->places = allocate_large(bulk->capacity * sizeof *bulk->places);
        bulk->sorted = allocate_large(bulk->capacity * sizeof *bulk->sorted);
    }
    bulk->used = (size_t)most_of(bulk->used, count);
}

static bool look_up_singly(struct bulk *bulk, const struct filter *filter, const struct key *keys,
                           size_t count, struct error *error)
{
    struct block_window window = {
        .geometry = &filter->header.geometry, .count = 1, .bytes = bulk->buffer};

    for (size_t i = 0; i < count; i++) {
        window.first = block_of(window.geometry, keys[i]);
        if (!window_read(&window, filter, error))
            return false;
        window_test(&window, &keys[i], 1, &bulk->found[i]);
    }
    return true;
}

/* A counting sort by block. `starts` has one place more than there are blocks. */
static void sort_by_block(struct bulk *bulk, struct block_window span, const struct key *keys,
                          size_t count, uint32_t *starts)
{
    const uint64_t blocks = span.geometry->blocks;
    uint32_t *places = bulk->places;
    struct key *sorted = bulk->sorted;

    for (size_t i = 0; i < count; i++) {
        places[i] = (uint32_t)(multiply_high(keys[i].high, blocks) - span.first);
        starts[places[i]]++;
    }
    for (size_t i = 1; i <= span.count; i++)
        starts[i] += starts[i - 1];
    for (size_t i = 0; i < count; i++) {
        if (i + 16 < count)
            __builtin_prefetch(&sorted[starts[places[i + 16]] - 1], 1);
        places[i] = --starts[places[i]];
        sorted[places[i]] = keys[i];
    }
}

static bool look_up_in_windows(struct bulk *bulk, const struct filter *filter,
                               struct block_window span, const struct key *keys, size_t count,
                               struct error *error)
{
    uint32_t *starts AUTO_FREE = allocate((size_t)span.count + 1, sizeof *starts);
    uint64_t step = blocks_in(span.geometry, WINDOW_BYTES);
    bool ok = true;

    sort_by_block(bulk, span, keys, count, starts);
    for (uint64_t i = 0; ok && i < span.count; i += step) {
        struct block_window window = {.geometry = span.geometry,
                                      .first = span.first + i,
                                      .count = least_of(step, span.count - i),
                                      .bytes = bulk->buffer};
        uint32_t first = starts[i], end = starts[i + window.count];
        if (first < end && (ok = window_read(&window, filter, error)))
            window_test(&window, bulk->sorted + first, end - first, bulk->answers + first);
    }
    for (size_t i = 0; ok && i < count; i++)
        bulk->found[i] = bulk->answers[bulk->places[i]];
    return ok;
}

bool bulk_lookup(struct bulk *bulk, const struct filter *filter, const struct key *keys,
                 size_t count, struct error *error)
{
    const struct geometry *geometry = &filter->header.geometry;
    uint64_t lowest = UINT64_MAX, highest = 0;

    if (count == 0)
        return true;
    reserve(bulk, count);
    if (!bulk->buffer)
        bulk->buffer = allocate_large((size_t)most_of(geometry->block_bytes, WINDOW_BYTES));
    for (size_t i = 0; i < count; i++) {
        lowest = least_of(lowest, keys[i].high);
        highest = most_of(highest, keys[i].high);
    }

    uint64_t first = multiply_high(lowest, geometry->blocks);
    uint64_t end = multiply_high(highest, geometry->blocks) + 1;
    if (end - first > count)
        return look_up_singly(bulk, filter, keys, count, error);

    return look_up_in_windows(
        bulk, filter,
        (struct block_window){.geometry = geometry, .first = first, .count = end - first}, keys,
        count, error);
}

void bulk_free(struct bulk *bulk)
{
    release_keys(bulk);
    free(bulk->buffer);
}
