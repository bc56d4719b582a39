/* SPDX-License-Identifier: BSD-3-Clause */
/* How a verdict reads its filters: privately, and a bounded number of bytes. */
#include "policy/verdict.h"
#include "suite.h"

#include <errno.h>
#include <fcntl.h>
#include <stdarg.h>
#include <stdlib.h>
#include <sys/syscall.h>
#include <unistd.h>

/* Stands for a file system that has no direct I/O. */
int fcntl(int fd, int command, ...)
{
    va_list arguments;

    va_start(arguments, command);
    long argument = va_arg(arguments, long);
    va_end(arguments);
    if (command != F_SETFL || !(argument & O_DIRECT))
        return (int)syscall(SYS_fcntl, fd, command, argument);
    errno = EINVAL;
    return -1;
}

START_TEST(without_direct_reads_a_filter_is_held_whole_while_there_is_room)
{
    struct fault fault = {.kind = FAULT_NONE};
    size_t allowance = 8 << 20;
    struct filter filter;

    write_filter("f", KEY_FOLDED, 1e-9, STRINGS("sunflower"), 900000);
    for (int has_room = 1; has_room >= 0; has_room--) {
        ck_assert(filter_open(&filter, open("f", O_RDONLY), "f", &allowance, &fault));
        ck_assert_uint_gt(file_bytes(&filter.header.geometry), 4 << 20);
        ck_assert(!filter.direct && (filter.image.bytes != NULL) == has_room);
        ck_assert(filter_lookup(&filter, key_of_string(KEY_FOLDED, "sunflower"), &fault) ==
                  LOOKUP_PRESENT);
        filter_close(&filter);
    }
}
END_TEST

START_TEST(a_copy_outlasts_its_file)
{
    struct fault fault = {.kind = FAULT_NONE};
    struct filter filter;

    write_filter("f", KEY_FOLDED, 1e-6, STRINGS("sunflower"), 1000);
    ck_assert(filter_open(&filter, open("f", O_RDONLY), "f", &(size_t){1 << 20}, &fault));
    ck_assert_int_eq(truncate("f", 0), 0);
    ck_assert(filter_lookup(&filter, key_of_string(KEY_FOLDED, "sunflower"), &fault) ==
              LOOKUP_PRESENT);
}
END_TEST

START_TEST(a_filter_of_one_large_block_is_read_once_and_still_knows_disguises)
{
    enum { SIZE = 24 << 20 };
    const struct key key = key_of_string(KEY_FOLDED, "sunflower");
    struct header header = {.kind = KEY_FOLDED, .scattered = _i};
    const char *argv[] = {text("filter=%s", here("f")), text("conf=%s", here("conf")),
                          "model=none"};
    struct settings settings;
    struct filterset set;

    write_text("conf", "");
    ck_assert(size_filter(&(struct sizing){.tables = 8, .table_bits = SIZE}, 1, &header));
    write_keys("f", header, &key, 1);
    settings_load(&settings,
                  &(struct settings_source){.argc = 3, .argv = argv, .trust.owner = geteuid()});
    filterset_open(&set, &settings);
    for (const char *const *password = STRINGS("Sunfl0wer2026!", "a1!|76a1!|7Gravel-0rbit");
         *password; password++) {
        struct verdict verdict;
        long before = bytes_read();

        judge(&settings, &set, &(struct question){.password = *password, .size = strlen(*password)},
              &verdict);
        ck_assert_int_eq(verdict.fault.kind, FAULT_NONE);
        ck_assert_int_eq(verdict.reason, **password == 'S' ? REASON_DISGUISED : REASON_NONE);
        ck_assert_int_eq((bytes_read() - before) / SIZE, 1);
    }
    filterset_close(&set);
    settings_free(&settings);
}
END_TEST

void add_tests(TCase *tests)
{
    tcase_add_test(tests, without_direct_reads_a_filter_is_held_whole_while_there_is_room);
    tcase_add_test(tests, a_copy_outlasts_its_file);
    add_for_choices(tests, a_filter_of_one_large_block_is_read_once_and_still_knows_disguises, 1);
}
