/* SPDX-License-Identifier: BSD-3-Clause */
/* Other modules' prompts for a new password, above our line and below it. */
#include "transaction.h"

#include <glob.h>
#include <libintl.h>
#include <locale.h>
#include <stdio.h>
#include <stdlib.h>
#include <sys/wait.h>
#include <time.h>
#include <unistd.h>

#define OTHER "cobalt Fern ladle pylon 7"

static void write_stack_around(const char *above, const char *options, const char *below)
{
    write_usual_files();
    write_stack(STRINGS(helper_line("password required", above),
                        our_line("password required", options),
                        helper_line("password required", text("%s show", below))));
}

static void assert_stored(const struct transaction *t, const char *token)
{
    ck_assert_msg(t->result == PAM_SUCCESS, "result %d after: %s", t->result, t->dialogue);
    ck_assert_str_eq(t->token, token);
}

static void assert_nothing_stored(const struct transaction *t, int prompts)
{
    ck_assert_msg(t->result != PAM_SUCCESS && !t->token[0], "stored after: %s", t->dialogue);
    ck_assert_int_eq(t->prompts, prompts);
}

static const char *const types[] = {"", "authtok_type=UNIX", "[authtok_type=100%s of]"};

START_TEST(a_refusal_above_is_not_undone_by_us_or_below_us)
{
    write_stack_around(text("%s ask drop", types[_i]), "retry=3", "ask");
    assert_nothing_stored(RUN(STRINGS(STRONG, STRONG, STRONG, STRONG, STRONG, STRONG)), 2);
    assert_nothing_stored(RUN(STRINGS(STRONG, "mistyped", STRONG, STRONG)), 2);
    assert_nothing_stored(RUN(STRINGS(NO_STRING, STRONG, STRONG)), 1);
}
END_TEST

START_TEST(a_second_try_below_is_judged)
{
    write_stack_around("", "", text("%s drop ask", types[_i]));
    assert_stored(RUN(STRINGS(STRONG, STRONG, OTHER, OTHER)), OTHER);

    struct transaction *t = RUN(STRINGS(STRONG, STRONG, DISGUISED, DISGUISED));
    assert_nothing_stored(t, 3);
    assert_contains(t->dialogue, "error: BAD PASSWORD: ");
    assert_contains(t->log, "refused: user=nemo-test reason=disguised");
}
END_TEST

START_TEST(the_user_has_our_tries_for_it)
{
    write_stack_around("", "retry=2", "drop ask");
    assert_stored(RUN(STRINGS(STRONG, STRONG, LISTED, OTHER, OTHER)), OTHER);
    assert_nothing_stored(RUN(STRINGS(STRONG, STRONG, LISTED, LISTED, OTHER, OTHER)), 4);
    assert_nothing_stored(RUN(STRINGS(STRONG, STRONG, NO_ARRAY)), 3);
}
END_TEST

START_TEST(after_our_refusal_nobody_gets_a_password)
{
    write_stack_around(_i ? "[prompt=Code: ]" : "", "", "ask");
    assert_nothing_stored(RUN(STRINGS(LISTED, LISTED, STRONG, STRONG)), _i ? 1 : 2);
}
END_TEST

START_TEST(who_is_only_warned_is_so_below_too)
{
    write_stack_around("", _i ? "enforcing=0" : "", "drop ask");
    real_uid = _i ? 1000 : 0;

    struct transaction *t = RUN(STRINGS(STRONG, STRONG, LISTED, LISTED));
    assert_stored(t, LISTED);
    assert_contains(t->log, "warned: user=nemo-test reason=listed");
}
END_TEST

START_TEST(each_of_two_lines_judges_and_only_the_first_prompts)
{
    write_usual_files();
    write_stack(STRINGS(our_line("password required", "deny_containing=ladle"),
                        our_line("password required", "deny_containing=quince"),
                        helper_line("password required", "drop ask show")));
    assert_stored(RUN(STRINGS(STRONG, STRONG, STRONG, STRONG)), STRONG);
    assert_nothing_stored(RUN(STRINGS(STRONG, STRONG, OTHER, OTHER)), 3);
    assert_nothing_stored(RUN(STRINGS(STRONG, STRONG, STRONG "quince")), 3);
    assert_nothing_stored(RUN(STRINGS(OTHER, OTHER, STRONG, STRONG)), 2);
}
END_TEST

static const char *const strange_prompts[] = {
    "Code: ", "New PIN: ", "Current password: ", "Password: ", "New password: (optional) "};

START_TEST(a_prompt_that_is_not_known_changes_nothing)
{
    write_stack_around(text("[prompt=%s] drop", strange_prompts[_i]), "",
                       text("[prompt=%s]", strange_prompts[_i]));
    assert_stored(RUN(STRINGS("123456", STRONG, STRONG, LISTED)), LISTED);
}
END_TEST

static const char *const storers_prompts[] = {
    "New Password: ", "Enter new NT password: ", "Enter new Kerberos password: "};

START_TEST(a_storer_may_keep_its_password_to_itself_but_not_from_us)
{
    write_stack_around(text("[prompt=%s] drop", storers_prompts[_i]), "",
                       text("[prompt=%s]", storers_prompts[_i]));
    assert_stored(RUN(STRINGS(OTHER, STRONG, STRONG, OTHER)), OTHER);
    assert_nothing_stored(RUN(STRINGS(OTHER, STRONG, STRONG, LISTED)), 4);
}
END_TEST

/* Since 2.39, glibc ignores LANGUAGE in a locale whose name is C.UTF-8. So it gets another name. */
static bool enter_translating_locale(void)
{
    glob_t found;

    if (glob("/usr/lib/locale/C.*", 0, NULL, &found) != 0)
        return false;
    ck_assert_int_eq(symlink(found.gl_pathv[0], here("renamed")), 0);
    globfree(&found);
    setenv("LOCPATH", here("."), 1);
    ck_assert_ptr_nonnull(setlocale(LC_ALL, "renamed"));
    return true;
}

START_TEST(in_every_language_of_libpam)
{
    glob_t found;
    size_t translated = 0;

    write_usual_files();
    if (!enter_translating_locale() ||
        glob("/usr/share/locale/*/LC_MESSAGES/Linux-PAM.mo", 0, NULL, &found) != 0) {
        puts("skipped libpam's languages: this system has none");
        return;
    }
    for (size_t i = 0; i < found.gl_pathc; i++) {
        const char *language = found.gl_pathv[i] + strlen("/usr/share/locale/");

        setenv("LANGUAGE", text("%.*s", (int)strcspn(language, "/"), language), 1);
        textdomain("messages"); /* makes the C library forget what it has translated */
        write_stack_around(text("%s current ask drop", types[_i]), "", "ask");
        assert_nothing_stored(RUN(STRINGS(LISTED, STRONG, STRONG, OTHER, OTHER)), 3);
        write_stack(
            STRINGS(our_line("password required", ""),
                    helper_line("password required", text("%s current drop ask show", types[_i]))));
        assert_stored(RUN(STRINGS(LISTED, STRONG, STRONG, OTHER, OTHER)), OTHER);

        struct transaction *t = RUN(STRINGS(LISTED, STRONG, STRONG, DISGUISED, DISGUISED));
        assert_nothing_stored(t, 4);
        translated += !strstr(t->dialogue, "prompt: New ");
    }
    ck_assert_uint_gt(translated, found.gl_pathc / 2);
    globfree(&found);
}
END_TEST

static struct pam_conv conversation_of(pam_handle_t *pamh)
{
    const void *item = NULL;

    ck_assert_int_eq(pam_get_item(pamh, PAM_CONV, &item), PAM_SUCCESS);
    return *(const struct pam_conv *)item;
}

static const void *delay_of(pam_handle_t *pamh)
{
    const void *item = NULL;

    ck_assert_int_eq(pam_get_item(pamh, PAM_FAIL_DELAY, &item), PAM_SUCCESS);
    return item;
}

static int change_and_get_all_back(pam_handle_t *pamh, int flags)
{
    struct pam_conv before = conversation_of(pamh);
    const void *delay = delay_of(pamh);
    int result = pam_chauthtok(pamh, flags);
    struct pam_conv after = conversation_of(pamh);

    ck_assert(after.conv == before.conv && after.appdata_ptr == before.appdata_ptr);
    ck_assert_ptr_eq(delay_of(pamh), delay);
    return result;
}

static int change_until_it_works(pam_handle_t *pamh, int flags)
{
    struct pam_conv own = conversation_of(pamh);

    ck_assert_int_ne(change_and_get_all_back(pamh, flags), PAM_SUCCESS);
    ck_assert_int_ne(change_and_get_all_back(pamh, flags), PAM_SUCCESS);
    ck_assert_int_eq(pam_set_item(pamh, PAM_CONV, &own), PAM_SUCCESS);
    return change_and_get_all_back(pamh, flags);
}

START_TEST(a_change_leaves_nothing_behind_for_the_next)
{
    write_stack_around("", "", "current drop ask");
    /* The first pass fails, then the second, and then neither. */
    assert_stored(
        RUN(STRINGS(NO_STRING, "old", STRONG, STRONG, LISTED, "old", STRONG, STRONG, OTHER, OTHER),
            .steps = change_until_it_works),
        OTHER);
}
END_TEST

static struct {
    int calls, status;
    unsigned microseconds;
    void *context;
} delayed;

static void note_delay(int status, unsigned microseconds, void *context)
{
    delayed.calls++;
    delayed.status = status;
    delayed.microseconds = microseconds;
    delayed.context = context;
}

enum { DELAY = 200000 }; /* libpam varies it by half at most */

static int change_with_own_delay(pam_handle_t *pamh, int flags)
{
    const union {
        void (*function)(int, unsigned, void *);
        const void *item;
    } delay = {.function = note_delay};

    pam_set_item(pamh, PAM_FAIL_DELAY, delay.item);
    pam_fail_delay(pamh, DELAY);
    return change_and_get_all_back(pamh, flags);
}

static int change_with_delay(pam_handle_t *pamh, int flags)
{
    struct timespec start, end;

    pam_fail_delay(pamh, DELAY);
    clock_gettime(CLOCK_MONOTONIC, &start);
    int result = pam_chauthtok(pamh, flags);
    clock_gettime(CLOCK_MONOTONIC, &end);
    ck_assert_int_ge((end.tv_sec - start.tv_sec) * 1000000 + (end.tv_nsec - start.tv_nsec) / 1000,
                     DELAY / 2);
    return result;
}

START_TEST(a_failure_is_delayed_as_libpam_would)
{
    write_usual_stack("");

    struct transaction *t = RUN(STRINGS(LISTED, LISTED), .steps = change_with_own_delay);
    ck_assert(delayed.calls == 1 && delayed.status == t->result && delayed.context == t);
    ck_assert_uint_ge(delayed.microseconds, DELAY / 2);
    ck_assert_int_eq(RUN(STRINGS(LISTED, LISTED), .steps = change_with_delay)->result, t->result);
}
END_TEST

static pam_handle_t *handle;
static struct pam_conv own;
static void (*meddle)(void);

static int meddle_and_converse(int count, const struct pam_message **messages,
                               struct pam_response **responses, void *context)
{
    meddle();
    return own.conv(count, messages, responses, context);
}

static void set_own_conversation(void)
{
    ck_assert_int_eq(pam_set_item(handle, PAM_CONV, &own), PAM_SUCCESS);
}

static void fork_a_child(void)
{
    int status;

    if (fork() == 0)
        _exit(0);
    ck_assert(wait(&status) > 0 && status == 0);
}

static int change_while_meddling(pam_handle_t *pamh, int flags)
{
    handle = pamh;
    own = conversation_of(pamh);
    pam_set_item(pamh, PAM_CONV,
                 &(struct pam_conv){.conv = meddle_and_converse, .appdata_ptr = own.appdata_ptr});
    return pam_chauthtok(pamh, flags);
}

START_TEST(a_caller_may_meddle_in_the_first_pass)
{
    write_stack_around("", "", "current drop ask");
    meddle = _i ? fork_a_child : set_own_conversation;
    assert_stored(RUN(STRINGS("old", STRONG, STRONG, OTHER, OTHER), .steps = change_while_meddling),
                  OTHER);
    assert_nothing_stored(
        RUN(STRINGS("old", STRONG, STRONG, LISTED, LISTED), .steps = change_while_meddling), 4);
}
END_TEST

static int change_and_leave_the_service(pam_handle_t *pamh, int flags)
{
    int result = pam_chauthtok(pamh, flags), status;

    if (fork() == 0)
        _exit(pam_end(pamh, result | PAM_DATA_SILENT));
    ck_assert(wait(&status) > 0 && status == 0);
    pam_set_item(pamh, PAM_SERVICE, "other");
    ck_assert_int_ne(pam_authenticate(pamh, flags), PAM_SUCCESS);
    return result;
}

START_TEST(the_handle_can_be_ended_in_a_child_and_in_another_service)
{
    write_usual_stack("");
    assert_stored(RUN(STRINGS(STRONG, STRONG), .steps = change_and_leave_the_service), STRONG);
}
END_TEST

void add_tests(TCase *tests)
{
    add_for_each(tests, a_refusal_above_is_not_undone_by_us_or_below_us, types);
    add_for_each(tests, a_second_try_below_is_judged, types);
    tcase_add_test(tests, the_user_has_our_tries_for_it);
    add_for_choices(tests, after_our_refusal_nobody_gets_a_password, 1);
    add_for_choices(tests, who_is_only_warned_is_so_below_too, 1);
    tcase_add_test(tests, each_of_two_lines_judges_and_only_the_first_prompts);
    add_for_each(tests, a_prompt_that_is_not_known_changes_nothing, strange_prompts);
    add_for_each(tests, a_storer_may_keep_its_password_to_itself_but_not_from_us, storers_prompts);
    add_for_choices(tests, in_every_language_of_libpam, 1);
    tcase_add_test(tests, a_change_leaves_nothing_behind_for_the_next);
    tcase_add_test(tests, a_failure_is_delayed_as_libpam_would);
    add_for_choices(tests, a_caller_may_meddle_in_the_first_pass, 1);
    tcase_add_test(tests, the_handle_can_be_ended_in_a_child_and_in_another_service);
}
