/* SPDX-License-Identifier: BSD-3-Clause */
/* Whatever went into a filter is found in it, by every reader. */
#include "builder/bulk.h"
#include "builder/tuned/tuned.h"
#include "filter/ribbon.h"
#include "lists/tuned/tuned.h"
#include "suite.h"
#include "synthetic.h"
#include "util/system.h"

#include <fcntl.h>
#include <stdlib.h>
#include <unistd.h>

static struct geometry random_geometry(uint64_t *state)
{
    uint64_t tables = 1 + random_below(state, TABLES_MAX);
    uint64_t bits = 1 + random_below(state, UINT64_C(1) << random_below(state, 16));

    return (struct geometry){.blocks = 1 + random_below(state, 12),
                             .block_bytes =
                                 (tables * bits + 7) / 8 + CHECKSUM_BYTES + random_below(state, 3),
                             .tables = tables,
                             .table_bits = bits};
}

START_TEST(no_false_negatives)
{
    static struct text room;
    uint64_t state = mix((uint64_t)_i);
    struct header header = {.kind = (enum key_kind)(KEY_FOLDED + _i % 3),
                            .scattered = _i % 2,
                            .geometry = random_geometry(&state)};
    struct fault fault = {.kind = FAULT_NONE};
    struct bulk bulk = {.found = NULL};
    struct key keys[200];

    portable_code_only = _i % 5 == 0;
    for (size_t i = 0; i < COUNT_OF(keys); i++) {
        char password[PASSWORD_MAX];
        size_t size = 1 + random_below(&state, i % 10 ? 16 : PASSWORD_MAX);
        for (size_t at = 0; at < size; at++)
            password[at] = (char)(1 + random_below(&state, i % 2 ? 127 : 255));
        keys[i] = key_of(header.kind, password, size, &room);
    }
    write_keys("f", header, keys, COUNT_OF(keys));

    struct filter filter = open_whole("f");
    for (size_t i = 0; i < COUNT_OF(keys); i++) {
        ck_assert_int_eq(filter_lookup(&filter, keys[i], &fault), LOOKUP_PRESENT);
        keys[i] = key_placed(&header, keys[i]);
    }
    ck_assert(bulk_lookup(&bulk, &filter, keys, COUNT_OF(keys), &(struct error){.text = ""}));
    ck_assert_ptr_null(memchr(bulk.found, false, COUNT_OF(keys)));
    bulk_free(&bulk);
}
END_TEST

START_TEST(tuned_code_sets_and_tests_the_same_bits)
{
    static uint8_t tuned[PAGE_BYTES], portable[PAGE_BYTES];
    static struct key keys[2 * TUNED_KEYS_MAX + 100];
    static bool answers[2][COUNT_OF(keys)];
    const struct geometry geometry = {.blocks = 1,
                                      .block_bytes = PAGE_BYTES,
                                      .tables = (uint64_t)_i,
                                      .table_bits = 32704 / (uint64_t)_i};
    uint64_t state = (uint64_t)_i;
    size_t count = TUNED_KEYS_MIN + random_below(&state, COUNT_OF(keys) - TUNED_KEYS_MIN);

    for (size_t i = 0; i < COUNT_OF(keys); i++)
        keys[i] = random_key(&state);
    for (int plain = 0; plain <= 1; plain++) {
        struct block_window window = {
            .geometry = &geometry, .first = 0, .count = 1, .bytes = plain ? portable : tuned};
        portable_code_only = plain;
        window_insert(&window, keys, count);
        window_test(&window, keys, COUNT_OF(keys), answers[plain]);
    }
    ck_assert_mem_eq(tuned, portable, PAGE_BYTES);
    ck_assert_mem_eq(answers[0], answers[1], COUNT_OF(keys));
}
END_TEST

/* A sparse file of 12 GiB in which one block is written. An offset that wraps reads a hole. */
static const uint64_t far_offsets[] = {UINT64_C(1) << 29, UINT64_C(1) << 32, UINT64_C(11) << 30};

START_TEST(offsets_past_32_bits)
{
    struct header header = {.kind = KEY_SHA1,
                            .scattered = false,
                            .geometry = {.blocks = 3 << 20,
                                         .block_bytes = PAGE_BYTES,
                                         .tables = 20,
                                         .table_bits = 1635},
                            .entries = 1,
                            .capacity = 1,
                            .target_rate = 0,
                            .identity = 0};
    struct key key = {.high = (far_offsets[_i] / PAGE_BYTES + 5) *
                              (UINT64_MAX / header.geometry.blocks),
                      .low = 99};
    uint8_t page[PAGE_BYTES], block[PAGE_BYTES] = {0};
    struct block_window window = {.geometry = &header.geometry,
                                  .first = block_of(&header.geometry, key),
                                  .count = 1,
                                  .bytes = block};
    struct fault fault = {.kind = FAULT_NONE};
    int fd = open("f", O_RDWR | O_CREAT, 0644);

    ck_assert_uint_gt(block_offset(window.geometry, window.first), far_offsets[_i]);
    window_insert(&window, &key, 1);
    window_seal(&window, header_encode(&header, page));
    ck_assert_int_eq(ftruncate(fd, (off_t)file_bytes(window.geometry)), 0);
    ck_assert(write_at(fd, page, PAGE_BYTES, 0));
    ck_assert(write_at(fd, block, PAGE_BYTES, block_offset(window.geometry, window.first)));

    struct filter filter = open_whole("f");
    ck_assert(window_read(&window, &filter, &(struct error){.text = ""}));
    ck_assert_int_eq(filter_lookup(&filter, key, &fault), LOOKUP_PRESENT);
    ck_assert_int_eq(filter_lookup(&filter, (struct key){key.high, 1}, &fault), LOOKUP_ABSENT);
    ck_assert_int_eq(filter_lookup(&filter, (struct key){0, 1}, &fault), LOOKUP_FAULT);
}
END_TEST

START_TEST(bit_numbers_past_32_bits_in_one_block)
{
    const struct geometry geometry = {.blocks = 1,
                                      .block_bytes = BLOCK_BYTES_MAX,
                                      .tables = 1,
                                      .table_bits = UINT64_C(8000000000)};
    uint64_t state = 1, bit = 0, high = 0;

    ck_assert(geometry_is_valid(&geometry));
    for (int i = 0; i < 1000; i++) {
        key_bits(&geometry, random_key(&state), &bit);
        ck_assert_uint_lt(bit, geometry.table_bits);
        high += bit >> 32;
    }
    ck_assert(high > 400 && high < 530); /* 46% of the table lies there */
}
END_TEST

START_TEST(a_compact_page_without_slots_holds_every_key)
{
    const uint8_t page[PAGE_BYTES] = {0};

    ck_assert(ribbon_holds(page, (struct key){.high = 1, .low = 2}));
}
END_TEST

void add_tests(TCase *tests)
{
    tcase_add_test(tests, a_compact_page_without_slots_holds_every_key);
    tcase_add_loop_test(tests, no_false_negatives, 0, 120);
    tcase_add_loop_test(tests, tuned_code_sets_and_tests_the_same_bits, 14, 34);
    add_for_each(tests, offsets_past_32_bits, far_offsets);
    tcase_add_test(tests, bit_numbers_past_32_bits_in_one_block);
}
