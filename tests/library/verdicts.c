/* SPDX-License-Identifier: BSD-3-Clause */
/* The library, through its public header. */
#include "paths.h"
#include "suite.h"
#include "synthetic.h"

#include <bloompw.h>
#include <errno.h>
#include <fcntl.h>
#include <pthread.h>
#include <signal.h>
#include <stdio.h>
#include <sys/random.h>
#include <sys/stat.h>
#include <sys/wait.h>
#include <unistd.h>

#ifdef __has_feature
#define SANITIZED (__has_feature(address_sanitizer) || __has_feature(thread_sanitizer))
#else
#define SANITIZED 0
#endif
#define STRONG "gravel Tulip orbit mandolin"

static bloompw_policy *policy;

static void copy_data(const char *name)
{
    static char bytes[8 << 20];
    FILE *file = fopen(text("%s/%s", build_directory(), name), "re");

    ck_assert_ptr_nonnull(file);
    write_bytes(name, bytes, fread(bytes, 1, sizeof bytes, file));
    fclose(file);
}

static void open_with(const char *override)
{
    write_filter("own.bloom", KEY_FOLDED, 1e-6, STRINGS("sunflower"), 100);
    write_text("conf", text("filter = %s", here(".")));
    policy = bloompw_open(here("conf"), STRINGS(override));
    ck_assert_ptr_nonnull(policy);
}

static void open_with_data(void)
{
    copy_data("starter.bloom");
    copy_data("starter.model");
    copy_data("suggest.txt");
    open_with(NULL);
}

static void expect(bloompw_verdict *verdict, enum bloompw_result result, const char *reason,
                   int permits)
{
    ck_assert_int_eq(bloompw_verdict_result(verdict), result);
    ck_assert_str_eq(bloompw_verdict_reason_name(verdict), reason);
    ck_assert_int_eq(bloompw_verdict_permits(verdict), permits);
    ck_assert((bloompw_verdict_message(verdict)[0] == '\0') == (result == BLOOMPW_ACCEPTED));
    bloompw_verdict_free(verdict);
}

static bloompw_verdict *judge_alone(const char *password)
{
    return bloompw_judge(policy, password, NULL, NULL, NULL);
}

static const struct {
    const char *password, *name;
    enum bloompw_reason reason;
} refusals[] = {
    {.password = "", .name = "short", .reason = BLOOMPW_REASON_SHORT},
    {.password = "Sunflower", .name = "listed", .reason = BLOOMPW_REASON_LISTED},
    {.password = "Sunfl0wer1", .name = "disguised", .reason = BLOOMPW_REASON_DISGUISED},
    {.password = "24121987", .name = "date", .reason = BLOOMPW_REASON_DATE},
    {.password = "jkowalski77", .name = "user", .reason = BLOOMPW_REASON_USER},
    {.password = "Zubrzycka77", .name = "gecos", .reason = BLOOMPW_REASON_GECOS},
    {.password = "kV8#qzXr2mU", .name = "old", .reason = BLOOMPW_REASON_OLD},
};

START_TEST(reasons)
{
    open_with(NULL);
    bloompw_verdict *verdict = bloompw_judge(policy, refusals[_i].password, "jkowalski",
                                             "Halina Zubrzycka", "kV8#qzXr2mT");
    bloompw_close(policy);
    ck_assert_int_eq(bloompw_verdict_reason(verdict), refusals[_i].reason);
    ck_assert(bloompw_verdict_bits(verdict) < 48 &&
              (bloompw_verdict_bits(verdict) > 0) == (_i > 0) && !bloompw_verdict_fault(verdict));
    expect(verdict, BLOOMPW_REFUSED, refusals[_i].name, 0);
}
END_TEST

START_TEST(a_fault_is_never_accepted)
{
    open_with(_i ? "on_error=allow" : NULL);
    ck_assert_int_eq(truncate("own.bloom", 5000), 0);

    bloompw_verdict *verdict = judge_alone(STRONG);
    assert_contains(bloompw_verdict_fault(verdict), "own.bloom: damaged");
    expect(verdict, BLOOMPW_FAULT, "none", _i);
    expect(judge_alone("short"), BLOOMPW_REFUSED, "short", 0);
    expect(judge_alone(NULL), BLOOMPW_FAULT, "none", 0);
    expect(bloompw_judge(NULL, STRONG, NULL, NULL, NULL), BLOOMPW_FAULT, "none", 0);
    bloompw_close(policy);
    ck_assert(!bloompw_open(NULL, STRINGS("minlen=many")) && errno == EINVAL);
}
END_TEST

START_TEST(what_is_replaced_counts_at_once)
{
    open_with_data();
    expect(judge_alone(STRONG), BLOOMPW_ACCEPTED, "none", 1);
    write_filter("own.bloom", KEY_FOLDED, 1e-6, STRINGS(STRONG), 100);
    expect(judge_alone(STRONG), BLOOMPW_REFUSED, "listed", 0);
    write_text("conf", text("filter = %s\nenforcing = 0", here(".")));
    expect(judge_alone(STRONG), BLOOMPW_REFUSED, "listed", 1);
    write_text("starter.model", "damaged");
    expect(judge_alone("kV8#qzXr2mT-"), BLOOMPW_FAULT, "none", 1);
    bloompw_close(policy);
}
END_TEST

START_TEST(one_changed_byte_of_the_model_is_a_fault)
{
    open_with_data();

    FILE *file = fopen("starter.model", "r+e");
    ck_assert(file && fseek(file, -100, SEEK_END) == 0);

    int byte = getc(file);
    ck_assert(fseek(file, -100, SEEK_END) == 0 && putc(byte ^ 1, file) != EOF && fclose(file) == 0);
    expect(judge_alone(STRONG), BLOOMPW_FAULT, "none", 0);
    bloompw_close(policy);
}
END_TEST

/* In place of the kernel's, so that the suggestions are always the same. */
ssize_t getrandom(void *buffer, size_t size, unsigned flags)
{
    static _Thread_local uint64_t state;

    (void)flags;
    for (size_t i = 0; i < size; i++)
        ((uint8_t *)buffer)[i] = (uint8_t)next_word(&state);
    return (ssize_t)size;
}

START_TEST(suggestions)
{
    char phrase[BLOOMPW_SUGGESTION_SIZE];

    open_with_data();
    bloompw_verdict *verdict = bloompw_suggest(policy, "jkowalski", 6, phrase, sizeof phrase);
    ck_assert(bloompw_verdict_bits(verdict) > 59);
    expect(verdict, BLOOMPW_ACCEPTED, "none", 1);
    verdict = judge_alone(phrase);
    ck_assert(bloompw_verdict_bits(verdict) >= 48);
    expect(verdict, BLOOMPW_ACCEPTED, "none", 1);
    expect(bloompw_suggest(policy, NULL, 0, phrase, 10), BLOOMPW_FAULT, "none", 0);
    ck_assert_str_eq(phrase, "");
    bloompw_close(policy);
}
END_TEST

START_TEST(what_a_caller_can_learn)
{
    char why[100] = "";

    ck_assert_ptr_null(bloompw_open_explained(NULL, STRINGS("minbitz=3"), why, sizeof why));
    ck_assert_str_eq(why, "unknown option \"minbitz\"");
    ck_assert_str_eq(bloompw_version(), VERSION);

    open_with(NULL);
    write_text("conf", text("filter = %s\nminlenn = 3\nadvice = Ask us.\n[group root]\nminlen = 20",
                            here(".")));
    ck_assert(bloompw_minlen(policy, NULL) == 8 && bloompw_minlen(policy, "root") == 20);

    bloompw_verdict *verdict = judge_alone("sunflower");
    assert_contains(bloompw_verdict_warning(verdict), "conf:2: unknown option \"minlenn\"");
    ck_assert_str_eq(bloompw_verdict_advice(verdict), "Ask us.");
    bloompw_verdict_free(verdict);
    ck_assert_int_eq(unlink("conf"), 0);
    ck_assert_int_eq(bloompw_minlen(policy, NULL), -1);
    bloompw_close(policy);
}
END_TEST

/* Data that was written in the last moments is not yet shared, so this waits for that. */
START_TEST(data_is_loaded_once_and_a_change_is_still_noticed)
{
    open_with_data();
    usleep(100 * 1000);
    expect(judge_alone(STRONG), BLOOMPW_ACCEPTED, "none", 1);

    long before = bytes_read();
    for (int i = 0; i < 20; i++)
        expect(judge_alone(STRONG), BLOOMPW_ACCEPTED, "none", 1);
    ck_assert_int_lt(bytes_read() - before, 1 << 16);
    write_filter("new.bloom", KEY_FOLDED, 1e-6, STRINGS(STRONG), 100);
    expect(judge_alone(STRONG), BLOOMPW_REFUSED, "listed", 0);
    ck_assert_int_gt(bytes_read() - before, 1 << 20);
    bloompw_close(policy);
}
END_TEST

static void *count_wrong_verdicts(void *wrong)
{
    for (int i = 0; i < 10; i++) {
        bloompw_verdict *verdict = judge_alone(i % 2 ? STRONG : "Sunfl0wer2026!");
        *(int *)wrong +=
            bloompw_verdict_result(verdict) != (i % 2 ? BLOOMPW_ACCEPTED : BLOOMPW_REFUSED);
        bloompw_verdict_free(verdict);
    }
    return NULL;
}

START_TEST(many_threads_on_one_handle)
{
    pthread_t threads[8];
    int wrong[COUNT_OF(threads)] = {0};

    open_with_data();
    for (size_t i = 0; i < COUNT_OF(threads); i++)
        ck_assert_int_eq(pthread_create(&threads[i], NULL, count_wrong_verdicts, &wrong[i]), 0);
    for (size_t i = 0; i < COUNT_OF(threads); i++)
        ck_assert(pthread_join(threads[i], NULL) == 0 && wrong[i] == 0);
    bloompw_close(policy);
}
END_TEST

START_TEST(the_caller_may_close_every_descriptor)
{
    write_filter("large.bloom", KEY_FOLDED, 1e-9, STRINGS("marmalade"), 900000);
    open_with(NULL);

    int first_free = dup(0);
    close(first_free);
    expect(judge_alone("marmalade"), BLOOMPW_REFUSED, "listed", 0);
    close(first_free);

    int own = open("conf", O_RDONLY);
    expect(judge_alone("marmalade"), BLOOMPW_REFUSED, "listed", 0);
    expect(judge_alone(STRONG), BLOOMPW_ACCEPTED, "none", 1);
    bloompw_close(policy);
    ck_assert_int_eq(close(own), 0);
}
END_TEST

static void *keep_reloading(void *stop)
{
    while (!*(_Atomic bool *)stop) {
        utimensat(AT_FDCWD, "conf", NULL, 0);
        bloompw_verdict_free(judge_alone(STRONG));
    }
    return NULL;
}

START_TEST(a_child_that_is_forked_during_a_reload_gets_its_verdict)
{
    _Atomic bool stop = false;
    pthread_t thread;

    open_with_data();
    ck_assert_int_eq(pthread_create(&thread, NULL, keep_reloading, &stop), 0);
    for (int i = 0, status; i < 20; i++) {
        usleep(1000);

        pid_t child = fork();
        if (child == 0) {
            signal(SIGALRM, SIG_DFL);
            alarm(60);
            _exit(bloompw_verdict_result(judge_alone("sunflower")) != BLOOMPW_REFUSED);
        }
        ck_assert(waitpid(child, &status, 0) == child && status == 0);
    }
    stop = true;
    pthread_join(thread, NULL);
    bloompw_close(policy);
}
END_TEST

void add_tests(TCase *tests)
{
    tcase_add_test(tests, the_caller_may_close_every_descriptor);
    if (SANITIZED)
        puts("skipped the fork during a reload: a sanitizer's own locks do not survive a fork");
    else
        tcase_add_test(tests, a_child_that_is_forked_during_a_reload_gets_its_verdict);
    add_for_each(tests, reasons, refusals);
    add_for_choices(tests, a_fault_is_never_accepted, 1);
    tcase_add_test(tests, what_is_replaced_counts_at_once);
    tcase_add_test(tests, one_changed_byte_of_the_model_is_a_fault);
    tcase_add_test(tests, suggestions);
    tcase_add_test(tests, what_a_caller_can_learn);
    tcase_add_test(tests, data_is_loaded_once_and_a_change_is_still_noticed);
    tcase_add_test(tests, many_threads_on_one_handle);
}
