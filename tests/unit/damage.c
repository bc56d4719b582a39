/* SPDX-License-Identifier: BSD-3-Clause */
/* Whatever happens to a filter, a listed password is refused or is an error, and is never "ok". */
#include "builder/header.h"
#include "suite.h"
#include "util/system.h"

#include <sys/resource.h>
#include <unistd.h>

enum { BLOCKS = 2, FILE_BYTES = (BLOCKS + 1) * PAGE_BYTES };

static const char *const listed[] = {"sunflower", "marmalade", "bluebottle", NULL};
static uint8_t whole[FILE_BYTES];
static int fd;

/* Each test runs for both structures. */
static void make_filter(int compact)
{
    writes_compact = compact;
    write_filter("f", KEY_FOLDED, 1e-6, listed, 2000);

    struct filter filter = open_whole("f");
    ck_assert_uint_eq(filter.header.geometry.blocks, BLOCKS);
    ck_assert(read_at(filter.fd, whole, FILE_BYTES, 0));
    fd = filter.fd;
}

/* Aborts the test at an "ok". Returns whether some password met an error. */
static bool is_noticed(void)
{
    struct fault fault = {.kind = FAULT_NONE};
    struct filter filter;

    if (!filter_open(&filter, fd, "f", NULL, &fault))
        return true;
    for (size_t i = 0; listed[i]; i++)
        if (filter_lookup(&filter, key_of_string(KEY_FOLDED, listed[i]), &fault) == LOOKUP_ABSENT)
            ck_abort_msg("%s was accepted", listed[i]);
    return fault.kind != FAULT_NONE;
}

START_TEST(every_bit_flip)
{
    make_filter(_i);
    ck_assert(!is_noticed());
    for (size_t bit = 0; bit < 8 * sizeof whole; bit++) {
        uint8_t flipped = (uint8_t)(whole[bit / 8] ^ 1 << bit % 8);
        if (!write_at(fd, &flipped, 1, bit / 8) || !is_noticed() ||
            !write_at(fd, &whole[bit / 8], 1, bit / 8))
            ck_abort_msg("bit %zu went unnoticed", bit);
    }
}
END_TEST

START_TEST(every_truncation)
{
    make_filter(_i);

    struct filter opened_before = open_whole("f");
    for (off_t size = FILE_BYTES + 1; size >= 0; size--) {
        struct fault fault = {.kind = FAULT_NONE};
        ck_assert(ftruncate(fd, size) == 0 && is_noticed() == (size != FILE_BYTES));
        for (size_t i = 0; listed[i]; i++)
            ck_assert(filter_lookup(&opened_before, key_of_string(KEY_FOLDED, listed[i]), &fault) !=
                      LOOKUP_ABSENT);
    }
}
END_TEST

START_TEST(zeroed_swapped_and_foreign_pages)
{
    static uint8_t zeros[PAGE_BYTES], foreign[FILE_BYTES];

    /* As many entries, so that only the identity tells the two headers apart. */
    make_filter(_i);
    write_filter("other", KEY_FOLDED, 1e-6, STRINGS("one", "two", "three"), 2000);
    ck_assert(read_at(open_whole("other").fd, foreign, FILE_BYTES, 0));
    for (size_t at = 0; at < FILE_BYTES; at += PAGE_BYTES) {
        const uint8_t *pages[] = {zeros, foreign + at, whole + (at + PAGE_BYTES) % FILE_BYTES,
                                  whole + (at + FILE_BYTES - PAGE_BYTES) % FILE_BYTES};
        for (size_t i = 0; i < COUNT_OF(pages); i++)
            ck_assert(write_at(fd, pages[i], PAGE_BYTES, at) && is_noticed());
        ck_assert(write_at(fd, whole + at, PAGE_BYTES, at) && !is_noticed());
    }
}
END_TEST

START_TEST(absurd_header_with_a_valid_checksum)
{
    static const struct {
        size_t offset;
        uint64_t value;
        enum fault_kind fault;
    } cases[] = {
        {.offset = 8, .value = 2 | UINT64_C(1) << 32, .fault = FAULT_UNSUPPORTED}, /* version */
        {.offset = 8, .value = 1 | UINT64_C(3) << 32, .fault = FAULT_UNSUPPORTED}, /* structure */
        {.offset = 8,
         .value = 1 | UINT64_C(2) << 32,
         .fault = FAULT_HEADER},                                /* compact, and yet with tables */
        {.offset = 16, .value = 4, .fault = FAULT_UNSUPPORTED}, /* key kind */
        {.offset = 16, .value = 1 | UINT64_C(2) << 32, .fault = FAULT_UNSUPPORTED},
        {.offset = 24, .value = 0, .fault = FAULT_HEADER}, /* blocks */
        {.offset = 24, .value = UINT64_C(1) << 40, .fault = FAULT_LENGTH},
        {.offset = 24,
         .value = (UINT64_C(1) << 52) + BLOCKS,
         .fault = FAULT_HEADER},                           /* whose size wraps to the real one */
        {.offset = 32, .value = 0, .fault = FAULT_HEADER}, /* block bytes */
        {.offset = 32, .value = UINT64_C(1) << 30, .fault = FAULT_LENGTH},
        {.offset = 32, .value = (UINT64_C(1) << 63) + PAGE_BYTES, .fault = FAULT_HEADER},
        {.offset = 40, .value = 0, .fault = FAULT_HEADER}, /* tables */
        {.offset = 40, .value = 65, .fault = FAULT_HEADER},
        {.offset = 48, .value = 0, .fault = FAULT_HEADER}, /* table bits */
        {.offset = 48, .value = UINT64_C(1) << 63, .fault = FAULT_HEADER},
        {.offset = 56, .value = 0, .fault = FAULT_HEADER}, /* entries */
        {.offset = 72,
         .value = UINT64_MAX,
         .fault = FAULT_HEADER}, /* a rate that is not a number */
    };
    struct fault fault = {.kind = FAULT_NONE};
    struct filter filter;

    make_filter(false);
#ifndef UNDER_ASAN /* which reserves terabytes */
    ck_assert_int_eq(setrlimit(RLIMIT_AS, &(struct rlimit){128 << 20, 128 << 20}), 0);
#endif
    for (size_t i = 0; i < COUNT_OF(cases); i++) {
        uint8_t page[PAGE_BYTES];
        memcpy(page, whole, PAGE_BYTES);
        store_le64(page + cases[i].offset, cases[i].value);
        store_le64(page + PAGE_BYTES - 8, checksum_continue(0, page, PAGE_BYTES - 8));
        fault.kind = FAULT_NONE;
        ck_assert(write_at(fd, page, PAGE_BYTES, 0) &&
                  !filter_open(&filter, fd, "f", NULL, &fault));
        ck_assert_msg(fault.kind == cases[i].fault, "case %zu gave fault %d", i, fault.kind);
    }
}
END_TEST

void add_tests(TCase *tests)
{
    add_for_choices(tests, every_bit_flip, 1);
    add_for_choices(tests, every_truncation, 1);
    add_for_choices(tests, zeroed_swapped_and_foreign_pages, 1);
    tcase_add_test(tests, absurd_header_with_a_valid_checksum);
}
