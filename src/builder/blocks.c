/* SPDX-License-Identifier: BSD-3-Clause */
#include "builder/blocks.h"

#include "builder/tuned/tuned.h"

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

void window_insert(const struct block_window *window, const struct key *keys, size_t count)
{
    const struct geometry *geometry = window->geometry;

    for (size_t same; count > 0; keys += same, count -= same) {
        uint64_t index = block_of(geometry, keys[0]);
        same = keys_in_block(geometry, keys, (size_t)least_of(count, TUNED_KEYS_MAX));
        if (index - window->first >= window->count)
            continue;

        uint8_t *block = block_at(window, index);
        if (same < TUNED_KEYS_MIN || !TUNED(tuned_bloom_insert(block, geometry, keys, same)))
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

void window_make(const struct block_window *window, const struct key *keys, size_t count,
                 struct block_maker *maker)
{
    const struct geometry *geometry = window->geometry;
    const struct key *end = keys + count;

    if (!geometry->compact) {
        memset(window->bytes, 0, window_size(window));
        window_insert(window, keys, count);
        return;
    }
    while (keys < end && block_of(geometry, *keys) < window->first)
        keys++;
    for (uint64_t index = window->first; index < window->first + window->count; index++) {
        size_t same = keys < end && block_of(geometry, *keys) == index
                          ? keys_in_block(geometry, keys, (size_t)(end - keys))
                          : 0;

        solve_page_of_keys(maker, keys, same, block_at(window, index));
        keys += same;
    }
}

void window_test(const struct block_window *window, const struct key *keys, size_t count,
                 bool *found)
{
    const struct geometry *geometry = window->geometry;

    for (size_t same; count > 0; keys += same, found += same, count -= same) {
        const uint8_t *block = block_at(window, block_of(geometry, keys[0]));

        same = keys_in_block(geometry, keys, count);
        if (TUNED(geometry->compact ? tuned_ribbon_test(block, keys, same, found)
                                    : tuned_bloom_test(block, geometry, keys, same, found)))
            continue;
        for (size_t i = 0; i < same; i++)
            found[i] = geometry->compact ? ribbon_holds(block, keys[i])
                                         : holds_one(block, geometry, keys[i]);
    }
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
    struct fault fault = {.kind = FAULT_NONE};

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
