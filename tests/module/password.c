/* SPDX-License-Identifier: BSD-3-Clause */
/* The password step, as a user and as the rest of the stack see it. */
#include "transaction.h"

#include <sys/stat.h>
#include <unistd.h>

static void assert_passed_on(const struct transaction *t, const char *token)
{
    ck_assert_msg(t->result == PAM_SUCCESS, "result %d after: %s", t->result, t->dialogue);
    ck_assert_str_eq(t->token, token);
}

static void assert_stopped(const struct transaction *t, int result, int prompts)
{
    ck_assert_int_eq(t->result, result);
    ck_assert_int_eq(t->prompts, prompts);
    ck_assert_str_eq(t->token, "(none)");
}

enum { GOOD_TOKENS = 3 };

START_TEST(a_good_token_is_passed_on_unaltered)
{
    const char *tokens[] = {STRONG, "  Gra\xCC\x81vel\tＴulip \xFF orbit  ",
                            text("%s%0485d", STRONG, 0)};
    assert_rows(tokens, GOOD_TOKENS);

    write_usual_stack("");
    struct transaction *t = RUN(STRINGS(tokens[_i], tokens[_i]));
    assert_passed_on(t, tokens[_i]);
    ck_assert_str_eq(t->dialogue, "prompt: New password: \nprompt: Retype new password: \n");
    ck_assert_str_eq(t->log, "");
}
END_TEST

START_TEST(the_only_try_is_refused_after_the_retype_with_reason_and_advice)
{
    write_usual_stack("");
    struct transaction *t = RUN(STRINGS(LISTED, LISTED));
    assert_stopped(t, PAM_AUTHTOK_ERR, 2);
    ck_assert_str_eq(t->dialogue, "prompt: New password: \n"
                                  "prompt: Retype new password: \n"
                                  "error: BAD PASSWORD: it is too common.\n"
                                  "Too simple. Try five or more unrelated words; \"bloompw "
                                  "suggest\" makes some up.\n");
    ck_assert_str_eq(t->log,
                     "pam_bloompw(test:chauthtok): refused: user=nemo-test reason=listed\n");
}
END_TEST

START_TEST(with_further_tries_a_refusal_comes_before_the_retype)
{
    write_usual_stack("retry=2");
    struct transaction *t = RUN(STRINGS(LISTED, LISTED));
    assert_stopped(t, PAM_MAXTRIES, 2);
    assert_lacks(t->dialogue, "Retype");
}
END_TEST

START_TEST(the_sites_advice_follows_ours_and_stays_text)
{
    const char *advice = "up.\nAsk at desk #4 %s%n [2J\n";

    write_usual_stack("");
    write_text("conf", "advice = first\nadvice = \"Ask at desk #4 %s%n\x1B[2J\" # a comment");
    assert_contains(RUN(STRINGS(LISTED, LISTED))->dialogue, advice);
    assert_lacks(RUN(STRINGS(STRONG, STRONG))->dialogue, "desk");
    real_uid = 0;
    assert_contains(RUN(STRINGS(LISTED, LISTED))->dialogue, advice);
    real_uid = 1000;
    write_text("f", "damaged");
    assert_contains(RUN(STRINGS(STRONG, STRONG))->dialogue, "recovered.\nAsk at desk");
}
END_TEST

START_TEST(a_refusal_and_a_fault_are_shown_despite_silence)
{
    write_usual_stack("");
    struct transaction *t = RUN(STRINGS(DISGUISED, DISGUISED), .flags = PAM_SILENT);
    assert_stopped(t, PAM_AUTHTOK_ERR, 2);
    assert_contains(t->dialogue, "error: BAD PASSWORD: ");
    assert_contains(t->log, "reason=disguised");

    ck_assert(unlink("f") == 0);
    t = RUN(STRINGS(STRONG, STRONG), .flags = PAM_SILENT);
    assert_contains(t->dialogue, "error: The new password cannot be checked");
}
END_TEST

START_TEST(retries)
{
    write_usual_stack("retry=3");
    assert_passed_on(RUN(STRINGS(LISTED, DISGUISED, STRONG, STRONG)), STRONG);
    assert_passed_on(RUN(STRINGS(STRONG, "mistyped", STRONG, STRONG)), STRONG);
    assert_stopped(RUN(STRINGS(LISTED, DISGUISED, "short", STRONG, STRONG)), PAM_MAXTRIES, 3);
    assert_stopped(RUN(STRINGS(STRONG, LISTED, LISTED, LISTED)), PAM_MAXTRIES, 4);
}
END_TEST

START_TEST(cancelling_ends_the_change)
{
    write_usual_stack("retry=3");
    assert_stopped(RUN(NULL), PAM_AUTHTOK_ERR, 1);
    assert_stopped(RUN(STRINGS(LISTED)), PAM_AUTHTOK_ERR, 2);
    assert_stopped(RUN(STRINGS(STRONG)), PAM_AUTHTOK_ERR, 2);
}
END_TEST

START_TEST(a_client_with_one_answer_gets_one_refusal)
{
    write_usual_stack("retry=3");
    struct transaction *t = RUN(STRINGS(LISTED, LISTED, LISTED), .service = "chpasswd");
    assert_stopped(t, PAM_AUTHTOK_ERR, 2);
    ck_assert(occurrences(t->dialogue, "BAD PASSWORD") == 1 && occurrences(t->log, "refused") == 1);
}
END_TEST

START_TEST(the_same_weak_answer_is_refused_again_with_its_reason)
{
    write_usual_stack("retry=3");
    struct transaction *t = RUN(STRINGS(LISTED, LISTED, STRONG, STRONG));
    assert_passed_on(t, STRONG);
    ck_assert_int_eq(occurrences(t->dialogue, "too common"), 2);
}
END_TEST

START_TEST(what_root_is_not_shown_is_logged)
{
    write_usual_stack("");
    real_uid = 0;
    struct transaction *t = RUN(STRINGS(LISTED, LISTED), .flags = PAM_SILENT);
    assert_passed_on(t, LISTED);
    assert_lacks(t->dialogue, "common");
    assert_contains(t->log, "warned: user=nemo-test reason=listed");
}
END_TEST

START_TEST(a_groups_members_get_its_rules)
{
    write_usual_stack("");
    write_text("conf", "[group root]\nminlen = 40");
    assert_contains(RUN(STRINGS(STRONG, STRONG), .user = "root")->dialogue, "shorter than 40");
    assert_passed_on(RUN(STRINGS(STRONG, STRONG), .user = "daemon"), STRONG);
    write_text("conf", "[group no-such-group]\nminlen = 40");
    assert_stopped(RUN(STRINGS(STRONG, STRONG), .user = "daemon"), PAM_AUTHTOK_ERR, 2);
}
END_TEST

static const struct {
    const char *options;
    uid_t uid;
    int flags;
    const char *cause; /* if it is only warned */
} warning_cases[] = {
    {.options = "", .uid = 0, .flags = 0, .cause = "root"},
    {.options = "enforcing=0", .uid = 0, .flags = 0, .cause = "root"},
    {.options = "enforce_for_root", .uid = 0, .flags = 0, .cause = NULL},
    {.options = "", .uid = 0, .flags = PAM_CHANGE_EXPIRED_AUTHTOK, .cause = NULL},
    {.options = "", .uid = 1000, .flags = 0, .cause = NULL},
    {.options = "enforcing=0", .uid = 1000, .flags = 0, .cause = "not-enforcing"},
    {.options = "enforcing=0 enforce_for_root",
     .uid = 0,
     .flags = PAM_CHANGE_EXPIRED_AUTHTOK,
     .cause = "not-enforcing"},
};

START_TEST(who_is_only_warned)
{
    write_usual_stack(warning_cases[_i].options);
    real_uid = warning_cases[_i].uid;
    struct transaction *t =
        RUN(STRINGS(LISTED, LISTED), .user = "root", .flags = warning_cases[_i].flags);
    if (warning_cases[_i].cause) {
        assert_passed_on(t, LISTED);
        assert_contains(t->dialogue,
                        "info: Warning: the password of root is weak: it is too common.");
        assert_lacks(t->dialogue, "BAD PASSWORD");
        assert_contains(t->log,
                        text("warned: user=root reason=listed cause=%s", warning_cases[_i].cause));
    } else {
        assert_stopped(t, PAM_AUTHTOK_ERR, 2);
    }
}
END_TEST

START_TEST(samba_acts_for_a_user_and_has_one_answer)
{
    write_usual_stack("retry=3");
    real_uid = 0;
    assert_stopped(RUN(STRINGS(LISTED, LISTED, LISTED), .service = "samba"), PAM_AUTHTOK_ERR, 2);
    assert_passed_on(RUN(STRINGS(STRONG, STRONG), .service = "samba"), STRONG);
}
END_TEST

START_TEST(silent_hides_only_warnings)
{
    write_usual_stack("silent enforcing=0");
    struct transaction *t = RUN(STRINGS(LISTED, LISTED));
    assert_passed_on(t, LISTED);
    assert_lacks(t->dialogue, "weak");
    assert_contains(t->log, "warned: ");

    write_usual_stack("silent");
    assert_contains(RUN(STRINGS(LISTED, LISTED))->dialogue, "BAD PASSWORD");
    write_usual_stack("silent on_error=allow");
    ck_assert(unlink("f") == 0);
    assert_contains(RUN(STRINGS(STRONG, STRONG))->dialogue, "could not be fully checked");
}
END_TEST

START_TEST(advice_at_a_login_needs_no_shell)
{
    write_usual_stack("");
    assert_contains(RUN(STRINGS(LISTED, LISTED))->dialogue, "bloompw suggest");
    assert_lacks(RUN(STRINGS(LISTED, LISTED), .flags = PAM_CHANGE_EXPIRED_AUTHTOK)->dialogue,
                 "bloompw suggest");
}
END_TEST

static const char *const token_options[] = {"", "use_authtok", "use_first_pass", "try_first_pass"};

START_TEST(an_earlier_modules_token_is_never_replaced)
{
    write_usual_files();
    write_stack(STRINGS(helper_line("password required", "ask"),
                        our_line("password required", text("retry=3 %s", token_options[_i])),
                        helper_line("password required", "show")));
    assert_stopped(RUN(STRINGS(LISTED, LISTED, STRONG, STRONG)), PAM_AUTHTOK_ERR, 2);
    assert_passed_on(RUN(STRINGS(STRONG, STRONG)), STRONG);
}
END_TEST

START_TEST(use_authtok_without_a_token_fails)
{
    write_usual_stack(_i ? "use_authtok" : "use_first_pass");
    struct transaction *t = RUN(STRINGS(STRONG, STRONG));
    assert_stopped(t, PAM_AUTHTOK_ERR, 0);
    assert_contains(t->log, "nothing to check: user=nemo-test cause=no earlier module supplied");
    assert_lacks(t->log, "cannot check");
}
END_TEST

START_TEST(a_switch_that_is_turned_off_on_the_line_is_off)
{
    write_usual_stack(_i ? "use_authtok=0" : "use_first_pass=no");
    write_text("conf", "use_authtok");
    assert_passed_on(RUN(STRINGS(STRONG, STRONG)), STRONG);
}
END_TEST

enum { WAYS_TO_SPOIL = 8 };

static const char *spoil_filter(int way)
{
    static const char *const causes[] = {
        "No such file", "can write to it",    "not a regular file", "not a regular file",
        "not as long",  "fails its checksum", "no filter",          "not a bloompw filter"};
    assert_rows(causes, WAYS_TO_SPOIL);
    off_t size = (off_t)file_bytes((struct geometry[]){open_whole("f").header.geometry});

    if (way == 1)
        ck_assert(chmod("f", 0666) == 0);
    else if (way == 4 || way == 5)
        ck_assert(truncate("f", PAGE_BYTES) == 0 && (way == 4 || truncate("f", size) == 0));
    else if (way == 7)
        write_text("f", LISTED);
    else
        ck_assert(unlink("f") == 0 && (way != 2 || mkfifo("f", 0644) == 0) &&
                  (way != 3 || symlink("/dev/zero", "f") == 0) &&
                  (way != 6 || mkdir("f", 0755) == 0));
    return causes[way];
}

START_TEST(a_bad_filter_is_its_own_message)
{
    write_usual_stack("retry=3");
    const char *cause = spoil_filter(_i);

    struct transaction *t = RUN(STRINGS(LISTED, STRONG, STRONG));
    assert_stopped(t, PAM_AUTHTOK_ERR, 2);
    assert_contains(t->dialogue, "error: The new password cannot be checked");
    assert_lacks(t->dialogue, "common");
    assert_contains(t->log, "cannot check, change denied");
    assert_contains(t->log, cause);

    if (_i % 2)
        write_text("conf", "on_error = allow");
    else
        real_uid = 0;
    t = RUN(STRINGS(STRONG, STRONG));
    assert_passed_on(t, STRONG);
    assert_contains(t->dialogue,
                    "info: Warning: the new password of nemo-test could not be fully checked");
    assert_contains(t->log, cause);
}
END_TEST

START_TEST(every_filter_is_consulted_even_beside_a_bad_one)
{
    write_usual_stack(text("filter=%s on_error=allow debug", here("more")));
    ck_assert_int_eq(mkdir("more", 0755), 0);
    write_filter("more/a.bloom", KEY_NTLM, 1e-6, STRINGS("Quince-Pergola"), 0);
    write_filter("more/b.bloom.old", KEY_SHA1, 1e-6, STRINGS(STRONG), 0);
    write_text("more/broken.bloom", "");
    assert_stopped(RUN(STRINGS(LISTED)), PAM_AUTHTOK_ERR, 2);
    assert_stopped(RUN(STRINGS("Quince-Pergola")), PAM_AUTHTOK_ERR, 2);

    struct transaction *t = RUN(STRINGS(STRONG, STRONG));
    assert_passed_on(t, STRONG);
    ck_assert_int_eq(occurrences(t->log, "consulting"), 2);
    assert_contains(t->log, "broken.bloom");
}
END_TEST

START_TEST(local_users_only)
{
    write_usual_stack("local_users_only");
    assert_passed_on(RUN(STRINGS(LISTED, LISTED)), LISTED);
    assert_stopped(RUN(STRINGS(LISTED, LISTED), .user = "root"), PAM_AUTHTOK_ERR, 2);
    /* Nothing can be said of such a name, so it is checked. */
    assert_stopped(RUN(STRINGS(LISTED, LISTED), .user = "a:b"), PAM_AUTHTOK_ERR, 2);
}
END_TEST

START_TEST(a_hidden_file_is_no_filter)
{
    write_usual_stack(text("filter=%s", here(".")));
    write_text(".incoming.bloom", "half a filter");
    assert_passed_on(RUN(STRINGS(STRONG, STRONG)), STRONG);
}
END_TEST

START_TEST(a_groups_filter_comes_on_top)
{
    write_usual_files();
    write_filter("more", KEY_FOLDED, 1e-6, STRINGS(STRONG), 10);
    write_text("conf", text("filter = %s\n[group root]\nfilter = %s", here("f"), here("more")));
    write_stack(STRINGS(
        text("password required %s/pam_bloompw.so conf=%s", build_directory(), here("conf"))));
    assert_contains(RUN(STRINGS(STRONG), .user = "root")->log, "reason=listed");
    assert_contains(RUN(STRINGS(LISTED), .user = "root")->log, "reason=listed");
    ck_assert_int_eq(RUN(STRINGS(STRONG, STRONG), .user = "daemon")->result, PAM_SUCCESS);
}
END_TEST

START_TEST(the_account_and_the_old_token_count)
{
    write_usual_files();
    write_stack(STRINGS(helper_line("password required", "old=OldSecret7"),
                        our_line("password required", "authtok_type=UNIX")));
    assert_contains(RUN(STRINGS("OldSecret8"))->log, "reason=old");
    assert_contains(RUN(STRINGS("Nemo-test1"))->log, "reason=user");
    assert_contains(RUN(STRINGS(STRONG))->dialogue, "New UNIX password");
}
END_TEST

START_TEST(bad_options_are_logged_by_name)
{
    write_usual_stack("minlenn=9 retry=many");
    struct transaction *t = RUN(STRINGS(LISTED));
    assert_stopped(t, PAM_AUTHTOK_ERR, 2);
    assert_contains(t->log, "unknown option \"minlenn\"");
    assert_contains(t->log, "malformed option \"retry\"");
}
END_TEST

START_TEST(a_name_cannot_forge_a_log_line)
{
    write_usual_stack("");
    struct transaction *t = RUN(STRINGS(LISTED, LISTED), .user = "x\nrefused: user=y\x1B");
    assert_contains(t->log, "user=x\\x0arefused:\\x20user=y\\x1b reason=listed\n");
    ck_assert_int_eq(occurrences(t->log, "\n"), 1);
    assert_contains(RUN(STRINGS(LISTED), .user = "x\\x0a")->log, "user=x\\x5cx0a ");
    assert_contains(RUN(STRINGS(LISTED), .user = text("%03000d", 0))->log, "0 reason=listed\n");
}
END_TEST

START_TEST(what_the_user_is_shown_cannot_steer_the_terminal)
{
    write_usual_files();
    write_stack(STRINGS(our_line("password required",
                                 "enforcing=0 advice=a\xC2\x9B\xE2\x80\xAE\xE2\x80\xAC\xFFz")));

    struct transaction *t = RUN(STRINGS(LISTED, LISTED), .user = "eve\033[2J");
    assert_contains(t->dialogue, "eve\\x1b[2J is weak");
    assert_contains(t->dialogue, "\na         z");
}
END_TEST

void add_tests(TCase *tests)
{
    tcase_add_test(tests, what_the_user_is_shown_cannot_steer_the_terminal);
    tcase_add_loop_test(tests, a_good_token_is_passed_on_unaltered, 0, GOOD_TOKENS);
    tcase_add_test(tests, the_only_try_is_refused_after_the_retype_with_reason_and_advice);
    tcase_add_test(tests, with_further_tries_a_refusal_comes_before_the_retype);
    tcase_add_test(tests, the_sites_advice_follows_ours_and_stays_text);
    tcase_add_test(tests, a_refusal_and_a_fault_are_shown_despite_silence);
    tcase_add_test(tests, retries);
    tcase_add_test(tests, the_same_weak_answer_is_refused_again_with_its_reason);
    tcase_add_test(tests, what_root_is_not_shown_is_logged);
    tcase_add_test(tests, a_groups_members_get_its_rules);
    tcase_add_test(tests, cancelling_ends_the_change);
    tcase_add_test(tests, a_client_with_one_answer_gets_one_refusal);
    add_for_each(tests, who_is_only_warned, warning_cases);
    tcase_add_test(tests, samba_acts_for_a_user_and_has_one_answer);
    tcase_add_test(tests, silent_hides_only_warnings);
    tcase_add_test(tests, advice_at_a_login_needs_no_shell);
    add_for_each(tests, an_earlier_modules_token_is_never_replaced, token_options);
    add_for_choices(tests, use_authtok_without_a_token_fails, 1);
    add_for_choices(tests, a_switch_that_is_turned_off_on_the_line_is_off, 1);
    tcase_add_loop_test(tests, a_bad_filter_is_its_own_message, 0, WAYS_TO_SPOIL);
    tcase_add_test(tests, every_filter_is_consulted_even_beside_a_bad_one);
    tcase_add_test(tests, local_users_only);
    tcase_add_test(tests, a_hidden_file_is_no_filter);
    tcase_add_test(tests, a_groups_filter_comes_on_top);
    tcase_add_test(tests, the_account_and_the_old_token_count);
    tcase_add_test(tests, bad_options_are_logged_by_name);
    tcase_add_test(tests, a_name_cannot_forge_a_log_line);
}
