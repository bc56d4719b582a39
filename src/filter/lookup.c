/* SPDX-License-Identifier: BSD-3-Clause */
#include "filter/lookup.h"

#include "filter/ribbon.h"

uint32_t ribbon_bounds(const uint8_t *page, uint32_t bounds[RIBBON_SEGMENTS + 1])
{
    uint32_t slots = load_le16(page + RIBBON_AT_SLOTS);

    bounds[0] = 0;
    for (size_t i = 0; i < RIBBON_SEGMENTS; i++) {
        bounds[i + 1] = load_le16(page + RIBBON_AT_ENDS + 2 * i);
        if (bounds[i + 1] < bounds[i] || bounds[i + 1] >= slots)
            return 0;
    }
    return slots;
}

bool ribbon_holds(const uint8_t page[PAGE_BYTES], struct key key)
{
    uint32_t bounds[RIBBON_SEGMENTS + 1], slots = ribbon_bounds(page, bounds);

    return slots == 0 || ribbon_matches(page, bounds, slots, key);
}

/* Everything in here tells something about the password. */
struct lookup_state {
    uint8_t page[PAGE_BYTES + CHECKSUM_BYTES];
    uint64_t bits[TABLES_MAX];
};

static enum lookup test_block(const struct filter *filter, struct key key,
                              struct lookup_state *state, struct fault *fault)
{
    const struct geometry *geometry = &filter->header.geometry;
    uint64_t data_bytes = geometry->block_bytes - CHECKSUM_BYTES;
    uint64_t index = block_of(geometry, key), sum = index, table = 0, set = 0;
    size_t size = 0;

    if (!geometry->compact)
        key_bits(geometry, key, state->bits);
    for (uint64_t at = 0; at < data_bytes; at += size) {
        bool last = data_bytes - at <= PAGE_BYTES;
        size = last ? (size_t)(data_bytes - at) : PAGE_BYTES;
        if (!filter_read(filter, state->page, size + (last ? CHECKSUM_BYTES : 0),
                         block_offset(geometry, index) + at, fault))
            return LOOKUP_FAULT;
        sum = checksum_continue(sum, state->page, size);
        for (; table < geometry->tables && state->bits[table] / 8 < at + size; table++)
            set += (state->page[state->bits[table] / 8 - at] >> (state->bits[table] % 8)) & 1;
    }
    if ((sum ^ filter->seal) != load_le64(state->page + size)) {
        fault_set(fault, FAULT_BLOCK, filter->path);
        return LOOKUP_FAULT;
    }
    if (geometry->compact)
        return ribbon_holds(state->page, key) ? LOOKUP_PRESENT : LOOKUP_ABSENT;
    return set == geometry->tables ? LOOKUP_PRESENT : LOOKUP_ABSENT;
}

enum lookup filter_lookup(const struct filter *filter, struct key key, struct fault *fault)
{
    _Alignas(PAGE_BYTES) struct lookup_state state;

    key = key_placed(&filter->header, key);

    enum lookup result = test_block(filter, key, &state, fault);
    explicit_bzero(&state, sizeof state);
    explicit_bzero(&key, sizeof key);
    return result;
}

enum lookup filter_lookup_again(const struct filter *filter, struct key key, struct fault *fault)
{
    const struct geometry *geometry = &filter->header.geometry;
    enum lookup result = LOOKUP_PRESENT;
    uint64_t bits[TABLES_MAX] = {0};

    if (geometry->blocks > 1 || geometry->block_bytes == PAGE_BYTES)
        return filter_lookup(filter, key, fault);
    key_bits(geometry, key_placed(&filter->header, key), bits);
    for (uint64_t table = 0; table < geometry->tables && result == LOOKUP_PRESENT; table++) {
        uint8_t byte;

        if (!filter_read(filter, &byte, 1, PAGE_BYTES + bits[table] / 8, fault))
            result = LOOKUP_FAULT;
        else if (!((byte >> (bits[table] % 8)) & 1))
            result = LOOKUP_ABSENT;
    }
    explicit_bzero(bits, sizeof bits);
    return result;
}
