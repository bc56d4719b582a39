/* SPDX-License-Identifier: BSD-3-Clause */
/* The module in a process that is set up oddly, or is busy, or lives long. */
#include "transaction.h"

#include <fcntl.h>
#include <pthread.h>
#include <stdatomic.h>
#include <stdio.h>
#include <sys/resource.h>
#include <sys/wait.h>
#include <unistd.h>

static bool verdicts_are_right(void)
{
    return strstr(RUN(STRINGS(LISTED, LISTED))->log, "reason=listed") &&
           strstr(RUN(STRINGS(DISGUISED, DISGUISED))->log, "reason=disguised") &&
           RUN(STRINGS(STRONG, STRONG))->result == PAM_SUCCESS;
}

enum { ODD_REPLIES = 5 };

START_TEST(odd_replies)
{
    const char *replies[] = {NO_STRING, NO_ARRAY, "", text("%s%0486d", STRONG, 0),
                             text("%s%0100000d", STRONG, 0)};
    assert_rows(replies, ODD_REPLIES);

    write_usual_stack("minlen=0");
    struct transaction *t = RUN(STRINGS(replies[_i], replies[_i]));
    ck_assert_int_eq(t->result, PAM_AUTHTOK_ERR);
    ck_assert_str_eq(t->token, "(none)");
    t = RUN(STRINGS(STRONG, replies[_i]));
    ck_assert_int_eq(t->result, PAM_AUTHTOK_ERR);
    ck_assert_str_eq(t->token, "(none)");
}
END_TEST

START_TEST(closed_standard_descriptors)
{
    write_usual_stack("");
    ck_assert(close(0) == 0 && close(1) == 0 && close(2) == 0);
    ck_assert(verdicts_are_right());
    ck_assert(fcntl(0, F_GETFD) < 0 && fcntl(1, F_GETFD) < 0 && fcntl(2, F_GETFD) < 0);
}
END_TEST

static unsigned limited_resource;
static rlim_t limit;

static int change_under_limit(pam_handle_t *pamh, int flags)
{
    struct rlimit usual;

    getrlimit(limited_resource, &usual);
    setrlimit(limited_resource, &(struct rlimit){.rlim_cur = limit, .rlim_max = usual.rlim_max});

    int result = pam_chauthtok(pamh, flags);
    setrlimit(limited_resource, &usual);
    return result;
}

/* Raises the limit from nothing until the module can work. */
static const unsigned resources[] = {RLIMIT_NOFILE, RLIMIT_FSIZE, RLIMIT_AS};

START_TEST(low_resource_limits)
{
    struct transaction t;

    write_usual_stack("");
    limited_resource = resources[_i];
    do {
        t = *RUN(STRINGS(LISTED, LISTED), .steps = change_under_limit);
        ck_assert_int_ne(t.result, PAM_SUCCESS);
        limit += limited_resource == RLIMIT_AS ? 128 << 10 : 1;
    } while (!strstr(t.log, "reason=listed"));
}
END_TEST

START_TEST(memory_does_not_grow_with_the_filter)
{
    struct key key = key_of_string(KEY_FOLDED, LISTED);
    struct rusage before, after;

    write_usual_stack("match=exact");
    RUN(STRINGS(LISTED));
    getrusage(RUSAGE_SELF, &before);
    if (fork() == 0) { /* so that this process never holds it */
        write_keys("f",
                   (struct header){.kind = KEY_FOLDED,
                                   .geometry = {.blocks = 1,
                                                .block_bytes = 64 << 20,
                                                .tables = 8,
                                                .table_bits = 60000000}},
                   &key, 1);
        _exit(0);
    }
    ck_assert_int_gt(wait(NULL), 0);
    assert_contains(RUN(STRINGS(LISTED))->log, "reason=listed");
    getrusage(RUSAGE_SELF, &after);
    ck_assert_int_lt(after.ru_maxrss - before.ru_maxrss, 4096); /* KiB */
}
END_TEST

static atomic_int wrong_verdicts, working;

static void *change_many_times(void *unused)
{
    for (int i = 0; i < 40; i++)
        wrong_verdicts += !verdicts_are_right();
    working--;
    return unused;
}

START_TEST(threads_on_small_stacks_while_the_filter_is_replaced)
{
    pthread_t threads[8];
    pthread_attr_t small;
    size_t replacements = 0;

    write_usual_stack("");
    ck_assert(pthread_attr_init(&small) == 0 && pthread_attr_setstacksize(&small, 160 << 10) == 0);
    working = COUNT_OF(threads);
    for (size_t i = 0; i < COUNT_OF(threads); i++)
        ck_assert_int_eq(pthread_create(&threads[i], &small, change_many_times, NULL), 0);
    while (working > 0 || replacements < 10) {
        write_filter("new", KEY_FOLDED, 1e-9, STRINGS(LISTED), ++replacements % 7 * 900);
        ck_assert_int_eq(rename("new", "f"), 0);
    }
    for (size_t i = 0; i < COUNT_OF(threads); i++)
        pthread_join(threads[i], NULL);
    ck_assert_int_eq(wrong_verdicts, 0);
}
END_TEST

START_TEST(a_thousand_transactions_leak_nothing)
{
    write_usual_stack("retry=2 badwords=widgetron");
    for (int i = 0; i < 50; i++) /* until the allocator's and the loader's caches are full */
        verdicts_are_right();

    int descriptors = open_descriptors(), wrong = 0;
    size_t heap = heap_in_use();
    for (int i = 0; i < 334; i++)
        wrong += !verdicts_are_right();
    size_t afterwards = heap_in_use();
    ck_assert_uint_le(afterwards, heap + HEAP_NOISE);
    ck_assert(wrong == 0 && open_descriptors() == descriptors);
}
END_TEST

void add_tests(TCase *tests)
{
    tcase_add_loop_test(tests, odd_replies, 0, ODD_REPLIES);
    tcase_add_test(tests, closed_standard_descriptors);
#ifdef UNDER_ASAN
    puts("skipped the address space limit: AddressSanitizer cannot run under one");
    tcase_add_loop_test(tests, low_resource_limits, 0, (int)COUNT_OF(resources) - 1);
#else
    add_for_each(tests, low_resource_limits, resources);
#endif
    tcase_add_test(tests, memory_does_not_grow_with_the_filter);
    tcase_add_test(tests, threads_on_small_stacks_while_the_filter_is_replaced);
    tcase_add_test(tests, a_thousand_transactions_leak_nothing);
}
