/* SPDX-License-Identifier: BSD-3-Clause */
/* The auth and account pair. */
#include "transaction.h"

#include <unistd.h>

static const char *storer = "current";

static void write_login_stack(const char *authenticator, const char *options)
{
    write_usual_files();
    write_stack(STRINGS(helper_line("auth optional", "ask unix"), authenticator,
                        our_line("auth required", options), "account required pam_permit.so",
                        our_line("account required", options), our_line("password requisite", ""),
                        helper_line("password required", storer)));
}

#define LOG_IN(typed) RUN((typed), .user = "root", .service = "login", .steps = log_in)
#define RIGHT "auth required pam_permit.so"
#define WRONG "auth required pam_deny.so"

static int log_in(pam_handle_t *pamh, int flags)
{
    int result = pam_authenticate(pamh, flags);

    return result == PAM_SUCCESS ? pam_acct_mgmt(pamh, flags) : result;
}

START_TEST(a_listed_password_must_be_changed)
{
    write_login_stack(RIGHT, "");
    struct transaction *t = LOG_IN(STRINGS(LISTED));
    ck_assert_int_eq(t->result, PAM_NEW_AUTHTOK_REQD);
    assert_contains(t->dialogue, "error: Your password is too common. You must change it now.");
    assert_contains(t->log, "change required at login: user=root reason=listed");
}
END_TEST

START_TEST(only_whole_passwords_count)
{
    write_login_stack(RIGHT, "");
    for (const char *const *password = STRINGS(STRONG, DISGUISED, "x", "", text("%0600d", 0));
         *password; password++) {
        struct transaction *t = LOG_IN(STRINGS(*password));
        ck_assert_int_eq(t->result, PAM_SUCCESS);
        ck_assert_str_eq(t->log, "");
    }
}
END_TEST

static const struct {
    const char *user, *service, *options, *storer, *cause;
} doubts[] = {
    {.user = "root",
     .service = "login",
     .options = "",
     .storer = "current object=1",
     .cause = "would not change it now"},
    {.user = "root",
     .service = "login",
     .options = "",
     .storer = "object=1",
     .cause = "would not change it now"},
    {.user = "root",
     .service = "login",
     .options = "",
     .storer = "current object=2",
     .cause = "would not change it now"},
    {.user = "nemo-test",
     .service = "login",
     .options = "",
     .storer = "current",
     .cause = "not a local password"},
    {.user = "root",
     .service = "test",
     .options = "",
     .storer = "current",
     .cause = "not among login_services"},
    {.user = "root",
     .service = "login",
     .options = "login_services=sshd,test,log",
     .storer = "current",
     .cause = "not among login_services"},
    {.user = "root",
     .service = "login",
     .options = "filter=/absent",
     .storer = "current",
     .cause = "could not be checked"},
};

START_TEST(nobody_is_turned_away_who_could_not_change_it)
{
    storer = doubts[_i].storer;
    write_login_stack(RIGHT, doubts[_i].options);
    struct transaction *t = RUN(STRINGS(LISTED), .user = doubts[_i].user,
                                .service = doubts[_i].service, .steps = log_in);
    ck_assert_int_eq(t->result, PAM_SUCCESS);
    ck_assert_str_eq(
        t->dialogue,
        "prompt: Password: \ninfo: Warning: your password is too common. Please change it soon.\n");
    assert_contains(t->log, doubts[_i].cause);
    assert_contains(t->log, "warned at login");
}
END_TEST

START_TEST(the_change_is_demanded_only_of_what_pam_unix_checked)
{
    write_usual_files();
    for (int by_unix = 0; by_unix <= 1; by_unix++) {
        write_stack(STRINGS(helper_line("auth required", by_unix ? "ask unix" : "ask"),
                            our_line("auth optional", "login_services=test"),
                            "account required pam_permit.so", our_line("account required", ""),
                            helper_line("password required", "current ask")));
        ck_assert_int_eq(RUN(STRINGS(LISTED), .user = "root", .steps = log_in)->result,
                         by_unix ? PAM_NEW_AUTHTOK_REQD : PAM_SUCCESS);
    }
}
END_TEST

START_TEST(a_wrong_password_shows_and_logs_nothing)
{
    write_login_stack(WRONG, "misspelt filter=/absent debug");
    struct transaction *t = LOG_IN(STRINGS(LISTED));
    ck_assert_int_eq(t->result, PAM_AUTH_ERR);
    ck_assert_str_eq(t->dialogue, "prompt: Password: \n");
    ck_assert_str_eq(t->log, "");
}
END_TEST

START_TEST(it_grants_nothing)
{
    write_usual_files();
    write_stack(STRINGS(our_line("auth sufficient", ""), our_line("account sufficient", "")));
    ck_assert_int_eq(RUN(NULL, .steps = pam_authenticate)->result, PAM_PERM_DENIED);
    ck_assert_int_eq(RUN(NULL, .steps = pam_setcred)->result, PAM_PERM_DENIED);
    ck_assert_int_eq(RUN(NULL, .steps = pam_acct_mgmt)->result, PAM_PERM_DENIED);
}
END_TEST

START_TEST(a_key_login_is_left_alone)
{
    write_login_stack(RIGHT, "");
    struct transaction *t = RUN(NULL, .steps = pam_acct_mgmt);
    ck_assert(t->result == PAM_SUCCESS && !t->dialogue[0] && !t->log[0]);
}
END_TEST

START_TEST(a_fault_is_only_logged)
{
    write_login_stack(RIGHT, "");
    ck_assert_int_eq(truncate("f", 5000), 0);
    struct transaction *t = LOG_IN(STRINGS(LISTED));
    ck_assert_int_eq(t->result, PAM_SUCCESS);
    ck_assert_str_eq(t->dialogue, "prompt: Password: \n");
    assert_contains(t->log, "login not checked");
}
END_TEST

START_TEST(without_enforcing_it_warns)
{
    write_login_stack(RIGHT, "enforcing=0");
    struct transaction *t = LOG_IN(STRINGS(LISTED));
    ck_assert_int_eq(t->result, PAM_SUCCESS);
    assert_contains(t->dialogue, "info: Warning: your password is too common.");
}
END_TEST

static int second_try(pam_handle_t *pamh, int flags)
{
    pam_authenticate(pamh, flags);
    return log_in(pamh, flags);
}

static int other_user(pam_handle_t *pamh, int flags)
{
    pam_authenticate(pamh, flags);
    pam_set_item(pamh, PAM_USER, "somebody-else");
    return pam_acct_mgmt(pamh, flags);
}

static int after_the_change(pam_handle_t *pamh, int flags)
{
    ck_assert_int_eq(log_in(pamh, flags), PAM_NEW_AUTHTOK_REQD);
    ck_assert_int_eq(pam_chauthtok(pamh, PAM_CHANGE_EXPIRED_AUTHTOK), PAM_SUCCESS);
    return pam_acct_mgmt(pamh, flags);
}

static int (*const later_steps[])(pam_handle_t *, int) = {second_try, other_user, after_the_change};

START_TEST(a_finding_does_not_outlive_its_password)
{
    write_login_stack(RIGHT, "");
    ck_assert_int_eq(RUN(STRINGS(LISTED, "Old secret 7", STRONG, STRONG), .user = "root",
                         .service = "login", .steps = later_steps[_i])
                         ->result,
                     PAM_SUCCESS);
}
END_TEST

void add_tests(TCase *tests)
{
    tcase_add_test(tests, a_listed_password_must_be_changed);
    tcase_add_test(tests, only_whole_passwords_count);
    add_for_each(tests, nobody_is_turned_away_who_could_not_change_it, doubts);
    tcase_add_test(tests, the_change_is_demanded_only_of_what_pam_unix_checked);
    tcase_add_test(tests, a_wrong_password_shows_and_logs_nothing);
    tcase_add_test(tests, it_grants_nothing);
    tcase_add_test(tests, a_key_login_is_left_alone);
    tcase_add_test(tests, a_fault_is_only_logged);
    tcase_add_test(tests, without_enforcing_it_warns);
    add_for_each(tests, a_finding_does_not_outlive_its_password, later_steps);
}
