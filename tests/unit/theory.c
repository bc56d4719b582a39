/* SPDX-License-Identifier: BSD-3-Clause */
/* The formulas, and real filters measured against them. */
#include "builder/blocks.h"
#include "filter/format.h"
#include "suite.h"
#include "synthetic.h"
#include "util/memory.h"

#include <math.h>
#include <stdlib.h>

static struct block_window fill(const struct geometry *geometry, uint64_t entries)
{
    struct block_window window = {.geometry = geometry,
                                  .first = 0,
                                  .count = geometry->blocks,
                                  .bytes = allocate(geometry->blocks, geometry->block_bytes)};
    uint64_t state = mix(entries);

    for (uint64_t i = 0; i < entries; i++) {
        struct key key = random_key(&state);
        window_insert(&window, &key, 1);
    }
    return window;
}

static double false_hits(const struct geometry *geometry, uint64_t entries, double probes)
{
    struct block_window window = fill(geometry, entries);
    uint64_t state = 7, hits = 0;

    for (uint64_t done = 0; done < (uint64_t)probes; done += 1000) {
        struct key keys[1000];
        bool found[1000];
        for (size_t i = 0; i < 1000; i++)
            keys[i] = random_key(&state);
        window_test(&window, keys, 1000, found);
        for (size_t i = 0; i < 1000; i++)
            hits += found[i];
    }
    free(window.bytes);
    return (double)hits;
}

static struct geometry sized(struct sizing sizing, uint64_t entries)
{
    struct header header;

    ck_assert(size_filter(&sizing, entries, &header));
    return header.geometry;
}

static const struct {
    uint64_t tables, bits;
    double rate;
} textbook_cases[] = {{.tables = 1, .bits = 800000, .rate = 0.1175},
                      {.tables = 5, .bits = 160000, .rate = 0.0217}};

START_TEST(textbook_rates)
{
    struct geometry geometry = sized(
        (struct sizing){.tables = textbook_cases[_i].tables, .table_bits = textbook_cases[_i].bits},
        100000);
    double rate = textbook_cases[_i].rate;

    ck_assert_uint_eq(geometry.blocks * (geometry.block_bytes - CHECKSUM_BYTES), 100000);
    ck_assert_double_eq_tol(textbook_rate(100000, 800000, (double)geometry.tables), rate, 5e-5);
    ck_assert_double_eq_tol(expected_rate(&geometry, 100000), rate, 5e-5);
    ck_assert_double_eq_tol(false_hits(&geometry, 100000, 1e6) / 1e6, rate, 4 * sqrt(rate / 1e6));
}
END_TEST

START_TEST(best_number_of_tables)
{
    ck_assert_double_eq_tol(best_tables(100000, 800000), 5.55, 0.005);
    for (int tables = 1; tables < 20; tables++)
        ck_assert(textbook_rate(1e5, 8e5, tables) > textbook_rate(1e5, 8e5, best_tables(1e5, 8e5)));
}
END_TEST

START_TEST(clear_bits_are_the_empty_bins)
{
    struct geometry geometry = sized((struct sizing){.tables = 5, .table_bits = 160000}, 100000);
    struct block_window window = fill(&geometry, 100000);

    ck_assert_double_eq_tol(empty_bins(100000, 160000), 85641.8, 0.1);
    for (size_t table = 0; table < 5; table++) {
        int clear = 160000;
        for (size_t i = 0; i < 20000; i++)
            clear -= __builtin_popcount(window.bytes[table * 20000 + i]);
        ck_assert_double_eq_tol(clear, empty_bins(100000, 160000), 450); /* four deviations */
    }
    free(window.bytes);
}
END_TEST

START_TEST(block_loads_are_poisson)
{
    static int loads[20000], blocks_with[100];
    const struct geometry geometry = {.blocks = COUNT_OF(loads)};

    for (int i = 0; i < 100000; i++)
        loads[block_of(&geometry, key_of_string(KEY_FOLDED, text("word %d", i)))]++;
    for (size_t i = 0; i < COUNT_OF(loads); i++)
        blocks_with[loads[i]]++;
    for (int r = 0; r < 15; r++) {
        double expected = bins_with(r, 100000, 20000);
        ck_assert_double_eq_tol(blocks_with[r], expected, 4 * sqrt(expected));
    }
}
END_TEST

START_TEST(birthday_bound)
{
    ck_assert(chance_of_collision(22, 365) < 0.5 && chance_of_collision(23, 365) > 0.5);
    ck_assert_double_eq_tol(1 - chance_of_collision(60, 365), 0.0059, 5e-5);
    ck_assert_double_eq(chance_of_collision(366, 365), 1);
    ck_assert_double_eq_tol(chance_of_collision(2e9, 0x1p128) / (2e18 / 0x1p128), 1, 1e-6);
}
END_TEST

static const double promised_rates[] = {1e-2, 1e-4, 1e-6};

START_TEST(measured_rate_is_the_promised_one)
{
    double rate = promised_rates[_i], probes = rate < 1e-5 ? 1.5e8 : 5e6;
    struct geometry geometry = sized((struct sizing){.rate = rate}, 500000);
    double expected = expected_rate(&geometry, 500000);

    ck_assert(expected <= rate && expected > 0.95 * rate);
    ck_assert_double_eq_tol(false_hits(&geometry, 500000, probes), expected * probes,
                            4 * sqrt(expected * probes));
}
END_TEST

static const double computed_bits[] = {14.43, 28.98, 43.82};

START_TEST(large_filters_are_near_the_ideal_size)
{
    double rate = pow(1000, -(_i + 1));
    struct geometry geometry = sized((struct sizing){.rate = rate}, 2000000000);
    double bits = 8 * (double)file_bytes(&geometry) / 2e9;

    ck_assert_uint_eq(geometry.block_bytes, PAGE_BYTES);
    ck_assert_double_eq_tol(bits, computed_bits[_i], 0.03);
    ck_assert_double_lt(bits, 1.02 * 1.44 * log2(1 / rate));
}
END_TEST

START_TEST(impossible_sizes_are_refused)
{
    struct header header;

    ck_assert(!size_filter(&(struct sizing){.size = PAGE_BYTES}, 1, &header));
    ck_assert(!size_filter(&(struct sizing){.tables = 65, .table_bits = 8}, 1, &header));
    ck_assert(!size_filter(&(struct sizing){.tables = 64, .table_bits = 1U << 30}, 1, &header));
    ck_assert(!size_filter(&(struct sizing){.rate = 1e-15}, UINT64_MAX / 2, &header));
}
END_TEST

void add_tests(TCase *tests)
{
    add_for_each(tests, textbook_rates, textbook_cases);
    tcase_add_test(tests, best_number_of_tables);
    tcase_add_test(tests, clear_bits_are_the_empty_bins);
    tcase_add_test(tests, block_loads_are_poisson);
    tcase_add_test(tests, birthday_bound);
    add_for_each(tests, measured_rate_is_the_promised_one, promised_rates);
    add_for_each(tests, large_filters_are_near_the_ideal_size, computed_bits);
    tcase_add_test(tests, impossible_sizes_are_refused);
}
