/* SPDX-License-Identifier: BSD-3-Clause */
/* Which files the module will use. */
#include "policy/trust.h"
#include "suite.h"

#include <errno.h>
#include <stdio.h>
#include <unistd.h>

static struct fault fault;

static enum fault_kind attempt(const char *path)
{
    struct stat status;

    fault.kind = FAULT_NONE;
    ck_assert((trust_open(path, &(struct trust){.owner = geteuid()}, &status, &fault) >= 0) ==
              (fault.kind == FAULT_NONE));
    return fault.kind;
}

static void make_tree(void)
{
    ck_assert_int_eq(mkdir("dir", 0755), 0);
    write_text("dir/file", "");
    ck_assert(symlink("dir/file", "relative") == 0 && symlink(here("dir"), "absolute") == 0);
    ck_assert_int_eq(attempt(here("relative")), FAULT_NONE);
    ck_assert_int_eq(attempt(here("absolute/../dir//./file")), FAULT_NONE);
}

START_TEST(modes_of_the_file_and_of_what_is_above_it)
{
    make_tree();
    for (mode_t bit = S_IWOTH; bit <= S_IWGRP; bit <<= 3) {
        ck_assert(chmod("dir/file", 0644 | bit) == 0 &&
                  attempt(here("relative")) == FAULT_WRITABLE);
        ck_assert(chmod("dir/file", 0644) == 0 && chmod("dir", 0755 | bit) == 0);
        ck_assert_int_eq(attempt(here("absolute/file")), FAULT_WRITABLE);
        ck_assert_str_eq(fault.path, here("dir"));
        ck_assert(chmod("dir", 01755 | bit) == 0 && attempt(here("relative")) == FAULT_NONE);
    }
    ck_assert(chmod("dir/file", 01666) == 0 && attempt(here("relative")) == FAULT_WRITABLE);
}
END_TEST

static const char *const given_away[] = {"dir/file", "dir", "relative"};

START_TEST(a_strangers_file_directory_or_link)
{
    make_tree();
    ck_assert_int_eq(lchown(given_away[_i], 54321, 0), 0);
    ck_assert_int_eq(attempt(here("relative")), FAULT_OWNER);
    ck_assert_str_eq(fault.path, here(given_away[_i]));
}
END_TEST

START_TEST(what_is_not_a_file)
{
    ck_assert(mkfifo("fifo", 0644) == 0 && symlink("loop", "loop") == 0);
    ck_assert_int_eq(attempt(here("fifo")), FAULT_NOT_REGULAR);
    ck_assert_int_eq(attempt("/dev/zero"), FAULT_NOT_REGULAR);
    ck_assert_int_eq(attempt("fifo"), FAULT_RELATIVE);
    ck_assert(attempt(here("loop")) == FAULT_SYSTEM && fault.error_number == ELOOP);
    ck_assert(attempt(here("absent")) == FAULT_SYSTEM && fault.error_number == ENOENT);
    ck_assert(attempt(text("/%05000d", 0)) == FAULT_SYSTEM && fault.error_number == ENAMETOOLONG);
    ck_assert_int_eq(symlink(text("%04090d", 0), "long"), 0);
    ck_assert(attempt(here("long")) == FAULT_SYSTEM && fault.error_number == ENAMETOOLONG);
    ck_assert(attempt(here("long/longer")) == FAULT_SYSTEM && fault.error_number == ENAMETOOLONG);
}
END_TEST

START_TEST(a_link_to_nothing_is_a_fault)
{
    static const char *const paths[] = {"link", "link/inner", "there/absent"};
    struct stat status;

    ck_assert(symlink("volume/gone", "link") == 0 && symlink(".", "there") == 0);
    for (size_t i = 0; i < COUNT_OF(paths); i++) {
        fault = (struct fault){.kind = FAULT_NONE};

        ck_assert_int_eq(
            trust_open(here(paths[i]), &(struct trust){.owner = geteuid()}, &status, &fault), -1);
        ck_assert(fault_is_absence(&fault) == (i == 2));
    }
}
END_TEST

void add_tests(TCase *tests)
{
    tcase_add_test(tests, a_link_to_nothing_is_a_fault);
    tcase_add_test(tests, modes_of_the_file_and_of_what_is_above_it);
    tcase_add_test(tests, what_is_not_a_file);
    if (geteuid() == 0)
        add_for_each(tests, a_strangers_file_directory_or_link, given_away);
    else
        puts("skipped a_strangers_file_directory_or_link: only root can give files away");
}
