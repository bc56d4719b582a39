/* SPDX-License-Identifier: BSD-3-Clause */
/* What every Check program has: a main(), a scratch directory for each test, and small filters. */
#ifndef BLOOMPW_TESTS_SUITE_H
#define BLOOMPW_TESTS_SUITE_H

#include "builder/sizing.h"
#include "filter/bytes.h"
#include "filter/lookup.h"

/* Check has an obsolete macro with the name of one of ours. */
#pragma push_macro("fail")
#undef fail
#include <check.h>
#undef fail
#pragma pop_macro("fail")

#include <string.h>

#if defined(__has_feature)
#if __has_feature(address_sanitizer)
#define UNDER_ASAN
#endif
#elif defined(__SANITIZE_ADDRESS__)
#define UNDER_ASAN
#endif

#define STRINGS(...) ((const char *const[]){__VA_ARGS__, NULL})

#define assert_contains(text, part)                                                                \
    ck_assert_msg(strstr(text, part), "\"%s\" is not in \"%.900s\"", part, text)
#define assert_lacks(text, part)                                                                   \
    ck_assert_msg(!strstr(text, part), "\"%s\" is in \"%.900s\"", part, text)

/* Runs the test once for each row, with its index in `_i`. */
#define add_for_each(tests, test, table) tcase_add_loop_test(tests, test, 0, (int)COUNT_OF(table))

/* Runs the test for each combination of this many bits of `_i`. */
#define add_for_choices(tests, test, bits) tcase_add_loop_test(tests, test, 0, 1 << (bits))

/* For a table that must be made inside its test: a row that is added cannot go unrun. */
#define assert_rows(table, count) _Static_assert(COUNT_OF(table) == (count), "every row is run")

/* With the variable ONLY_TEST, only the test of that name is added. */
bool is_chosen(const char *name);
#undef tcase_add_test
#undef tcase_add_loop_test
#define tcase_add_loop_test(tests, test, first, end)                                               \
    (is_chosen(#test) ? _tcase_add_test(tests, test, 0, 0, first, end) : (void)0)
#define tcase_add_test(tests, test) tcase_add_loop_test(tests, test, 0, 1)

/* Each program defines this. Its tests run in processes of their own, in an empty directory. */
void add_tests(TCase *tests);

/* The directory that holds the module under test. */
const char *build_directory(void);

/* A formatted string that lasts until the test ends. Not for threads. */
const char *text(const char *format, ...) __attribute__((format(printf, 1, 2)));

/* The absolute path of `name` in the test's directory. */
const char *here(const char *name);

/* How much this process has read so far. */
long bytes_read(void);

void write_bytes(const char *name, const void *bytes, size_t size);
void write_text(const char *name, const char *content);

/* Writes a filter of these keys. The header's kind, placement and geometry are set already. */
void write_keys(const char *name, struct header header, const struct key *keys, size_t count);

/* Which structure write_filter() writes. */
extern bool writes_compact;

/* Writes a filter of `words`, which end with NULL, and of `filler` random keys. */
void write_filter(const char *name, enum key_kind kind, double rate, const char *const *words,
                  size_t filler);

/* Opens a filter that must be whole. */
struct filter open_whole(const char *name);

struct key key_of_string(enum key_kind kind, const char *string);

#endif
