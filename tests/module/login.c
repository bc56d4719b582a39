/* SPDX-License-Identifier: BSD-3-Clause */
/* The auth and account pair. */
#include "synthetic.h"
#include "transaction.h"

#include <fcntl.h>
#include <pwd.h>
#include <security/pam_modutil.h>
#include <shadow.h>
#include <stdio.h>
#include <sys/file.h>
#include <sys/inotify.h>
#include <sys/stat.h>
#include <sys/statvfs.h>
#include <time.h>
#include <unistd.h>

enum { HOUR = 3600, DAY = 24 * HOUR };

/* The account and its host, as the module is to see them. */
static struct host {
    const char *shell;
    long minimum_days, age_days;
    bool read_only;
    char hash[32];
} host;

EXPORTED struct passwd *pam_modutil_getpwnam(pam_handle_t *pamh, const char *user)
{
    static struct passwd account;
    static char shell[64];

    (void)pamh, (void)user;
    snprintf(shell, sizeof shell, "%s", host.shell ? host.shell : "/bin/sh");
    account.pw_shell = shell;
    return &account;
}

EXPORTED struct spwd *pam_modutil_getspnam(pam_handle_t *pamh, const char *user)
{
    static struct spwd shadow;

    (void)pamh, (void)user;
    shadow = (struct spwd){.sp_pwdp = host.hash,
                           .sp_min = host.minimum_days,
                           .sp_lstchg = time(NULL) / DAY - host.age_days};
    return &shadow;
}

EXPORTED int statvfs(const char *path, struct statvfs *system)
{
    (void)path;
    *system = (struct statvfs){.f_flag = host.read_only ? ST_RDONLY : 0};
    return 0;
}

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
    host = (struct host){.minimum_days = 5, .age_days = 6};
    storer = "fail";
    write_login_stack(RIGHT, "");
    struct transaction *t = LOG_IN(STRINGS(LISTED));
    ck_assert_int_eq(t->result, PAM_NEW_AUTHTOK_REQD);
    ck_assert_msg(access("ran", F_OK) != 0, "the login ran another module's password step");
    assert_contains(t->dialogue, "error: Your password is too common. You must change it now.");
    assert_contains(t->dialogue, "run \"passwd\"");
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

static void assert_warned(const struct transaction *t, const char *cause)
{
    ck_assert_int_eq(t->result, PAM_SUCCESS);
    ck_assert_str_eq(t->dialogue,
                     "prompt: Password: \nerror: Warning: your password is too common. "
                     "Please change it soon, with the command \"passwd\".\n");
    assert_contains(t->log, cause);
    assert_contains(t->log, "warned at login");
}

static const struct {
    const char *user, *service, *options, *cause;
    struct host host;
} hopeless[] = {
    {.user = "nemo-test", .cause = "not a local password"},
    {.service = "test", .cause = "not among login_services"},
    {.options = "login_services=sshd,test,log", .cause = "not among login_services"},
    {.options = "filter=/absent", .cause = "could not be checked"},
    {.options = "model=/etc/passwd", .cause = "could not be checked"},
    {.options = "login_notes=/absent/notes", .cause = "could not be noted"},
    {.options = "login_notes=/tmp", .cause = "could not be noted"},
    {.host.shell = "/usr/sbin/nologin", .cause = "no login shell"},
    {.host.shell = "/bin/false", .cause = "no login shell"},
    {.host = {.minimum_days = 5, .age_days = 3}, .cause = "minimum age"},
    {.host.read_only = true, .cause = "read-only"},
};

START_TEST(nothing_hopeless_is_demanded)
{
    host = hopeless[_i].host;
    write_login_stack(RIGHT, hopeless[_i].options ? hopeless[_i].options : "");
    assert_warned(RUN(STRINGS(LISTED), .user = hopeless[_i].user ? hopeless[_i].user : "root",
                      .service = hopeless[_i].service ? hopeless[_i].service : "login",
                      .steps = log_in),
                  hopeless[_i].cause);
}
END_TEST

static void age_the_note(time_t seconds)
{
    const struct timespec then = {.tv_sec = time(NULL) - seconds};

    ck_assert_int_eq(utimensat(AT_FDCWD, "notes/root", (struct timespec[]){then, then}, 0), 0);
}

START_TEST(the_attempt_after_a_demand_gets_in_however_late)
{
    struct stat status;

    write_login_stack(RIGHT, "");
    for (int round = 0; round < 2; round++) {
        ck_assert_int_eq(LOG_IN(STRINGS(LISTED))->result, PAM_NEW_AUTHTOK_REQD);
        age_the_note((time_t)round * 30 * DAY);
        assert_warned(LOG_IN(STRINGS(LISTED)), "demanded at the last attempt");
        age_the_note(DAY - HOUR);
        assert_warned(LOG_IN(STRINGS(LISTED)), "at most once a day");
        age_the_note(DAY + HOUR);
    }
    ck_assert(stat("notes", &status) == 0 && (status.st_mode & 0777) == 0700);
    ck_assert(stat("notes/root", &status) == 0 && (status.st_mode & 0777) == 0600);
}
END_TEST

static void use_up_the_demands(void)
{
    for (int demands = 0; demands < 3; demands++) {
        ck_assert_int_eq(LOG_IN(STRINGS(LISTED))->result, PAM_NEW_AUTHTOK_REQD);
        assert_warned(LOG_IN(STRINGS(LISTED)), "demanded at the last attempt");
        age_the_note(DAY + HOUR);
    }
    assert_warned(LOG_IN(STRINGS(LISTED)), "three times");
}

/* A change shows in the salt or, where that cannot be read, in a login with a good password. */
START_TEST(one_password_gets_three_demands)
{
    write_login_stack(RIGHT, "");
    snprintf(host.hash, sizeof host.hash, "%s", _i ? "$y$first$hash" : "");
    use_up_the_demands();
    if (_i)
        snprintf(host.hash, sizeof host.hash, "$y$second$hash");
    else
        ck_assert_int_eq(LOG_IN(STRINGS(STRONG))->result, PAM_SUCCESS);
    use_up_the_demands();
}
END_TEST

/* Something stores the same password with a new salt now and then, and the days go by. */
START_TEST(whatever_the_salts_no_two_demands_come_in_a_row_or_on_one_day)
{
    uint64_t state = (uint64_t)_i;
    long hours_since_demand = 24, demands = 0, of_this_salt = 0;
    bool was_demanded = false;
    struct stat note;

    write_login_stack(RIGHT, "");
    snprintf(host.hash, sizeof host.hash, "$y$first$hash");
    for (int attempt = 0; attempt < 150; attempt++) {
        if (random_below(&state, 1 + 4 * (uint64_t)_i) == 0) {
            snprintf(host.hash, sizeof host.hash, "$y$%d$hash", attempt);
            of_this_salt = 0;
        }

        bool is_demanded = LOG_IN(STRINGS(LISTED))->result == PAM_NEW_AUTHTOK_REQD;
        if (is_demanded) {
            ck_assert(!was_demanded && hours_since_demand >= 24 && ++of_this_salt <= 3);
            hours_since_demand = 0;
            demands++;
        }
        was_demanded = is_demanded;

        long hours = 10 * (long)random_below(&state, 4);
        ck_assert_int_eq(stat("notes/root", &note), 0);
        age_the_note(time(NULL) - note.st_mtime + hours * HOUR);
        hours_since_demand += hours;
    }
    ck_assert_int_gt(demands, 3);
}
END_TEST

/* The notes of 1.2.0 have no tag. */
START_TEST(a_released_note_keeps_its_count)
{
    static const char *const causes[] = {NULL, "last attempt", NULL,         "last attempt",
                                         NULL, "last attempt", "three times"};

    write_login_stack(RIGHT, "");
    ck_assert_int_eq(mkdir("notes", 0700), 0);
    write_bytes("notes/root", "\0\0\0\0\0\0", (size_t)_i);
    age_the_note(DAY + HOUR);
    if (causes[_i])
        assert_warned(LOG_IN(STRINGS(LISTED)), causes[_i]);
    else
        ck_assert_int_eq(LOG_IN(STRINGS(LISTED))->result, PAM_NEW_AUTHTOK_REQD);
}
END_TEST

/* The names and kinds of the events in the test's directory, during one login. */
static const char *events_of(const char *password)
{
    _Alignas(struct inotify_event) char buffer[1 << 16];
    int watcher = inotify_init1(IN_NONBLOCK);
    const char *events = "";

    ck_assert_int_ge(inotify_add_watch(watcher, ".", IN_ALL_EVENTS), 0);
    LOG_IN(STRINGS(password));
    ssize_t size = read(watcher, buffer, sizeof buffer);
    for (const char *at = buffer; at < buffer + size;) {
        const struct inotify_event *event = (const void *)at;

        events = text("%s %s:%x", events, event->len ? event->name : ".", event->mask);
        at += sizeof *event + event->len;
    }
    close(watcher);
    return events;
}

START_TEST(a_watcher_sees_the_same_of_every_login)
{
    struct stat before, after;

    write_login_stack(RIGHT, "");
    events_of(STRONG);
    ck_assert_int_eq(stat("notes", &before), 0);

    const char *of_strong = events_of(STRONG);
    assert_contains(of_strong, "notes:");
    ck_assert_str_eq(events_of(LISTED), of_strong);
    ck_assert_int_eq(stat("notes", &after), 0);
    ck_assert_mem_eq(&before.st_mtim, &after.st_mtim, sizeof after.st_mtim);
}
END_TEST

START_TEST(a_note_that_cannot_be_kept_means_no_demand)
{
    write_login_stack(RIGHT, "");
    write_text("elsewhere", "");
    ck_assert_int_eq(mkdir("notes", 0700), 0);
    ck_assert_int_eq(
        _i ? symlink("../elsewhere", "notes/root") : flock(creat("notes/root", 0600), LOCK_EX), 0);
    assert_warned(LOG_IN(STRINGS(LISTED)), "could not be noted");
}
END_TEST

START_TEST(sudo_only_logs_unless_it_is_named)
{
    write_login_stack(RIGHT, _i ? "login_services=sudo" : "");
    struct transaction *t =
        RUN(STRINGS(LISTED), .user = "root", .service = "sudo", .steps = log_in);
    ck_assert_int_eq(t->result, _i ? PAM_NEW_AUTHTOK_REQD : PAM_SUCCESS);
    ck_assert((strcmp(t->dialogue, "prompt: Password: \n") == 0) == !_i);
    assert_contains(t->log, "at login: user=root reason=listed");
}
END_TEST

START_TEST(either_line_can_keep_the_demand_back)
{
    static const char *const options[] = {"enforcing=0", "local_users_only"};

    write_usual_files();
    write_stack(STRINGS(helper_line("auth required", "ask unix"),
                        our_line("auth optional", _i & 1 ? options[_i / 2] : ""),
                        "account required pam_permit.so",
                        our_line("account required", _i & 1 ? "" : options[_i / 2])));
    struct transaction *t =
        RUN(STRINGS(LISTED), .user = _i < 2 ? "root" : NULL, .service = "login", .steps = log_in);
    ck_assert_int_eq(t->result, PAM_SUCCESS);
    ck_assert((strstr(t->log, "warned at login") != NULL) == (_i < 2));
    ck_assert_int_ne(access("notes", F_OK), 0);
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
    struct transaction *t = RUN(STRINGS(LISTED, "Old secret 7", STRONG, STRONG), .user = "root",
                                .service = "login", .steps = later_steps[_i]);
    ck_assert_int_eq(t->result, PAM_SUCCESS);
    assert_lacks(t->log, "warned");
}
END_TEST

START_TEST(a_second_try_without_a_password_forgets_the_first)
{
    write_login_stack(RIGHT, "");
    struct transaction *t =
        RUN(STRINGS(LISTED), .user = "root", .service = "login", .steps = second_try);
    ck_assert(t->result == PAM_SUCCESS && t->prompts == 2);
    assert_lacks(t->log, "listed");
}
END_TEST

void add_tests(TCase *tests)
{
    tcase_add_test(tests, a_listed_password_must_be_changed);
    tcase_add_test(tests, only_whole_passwords_count);
    add_for_each(tests, nothing_hopeless_is_demanded, hopeless);
    tcase_add_test(tests, the_attempt_after_a_demand_gets_in_however_late);
    add_for_choices(tests, one_password_gets_three_demands, 1);
    tcase_add_loop_test(tests, whatever_the_salts_no_two_demands_come_in_a_row_or_on_one_day, 0, 4);
    tcase_add_loop_test(tests, a_released_note_keeps_its_count, 0, 7);
    tcase_add_test(tests, a_watcher_sees_the_same_of_every_login);
    add_for_choices(tests, a_note_that_cannot_be_kept_means_no_demand, 1);
    add_for_choices(tests, sudo_only_logs_unless_it_is_named, 1);
    add_for_choices(tests, either_line_can_keep_the_demand_back, 2);
    tcase_add_test(tests, the_change_is_demanded_only_of_what_pam_unix_checked);
    tcase_add_test(tests, a_wrong_password_shows_and_logs_nothing);
    tcase_add_test(tests, it_grants_nothing);
    tcase_add_test(tests, a_key_login_is_left_alone);
    tcase_add_test(tests, a_second_try_without_a_password_forgets_the_first);
    tcase_add_test(tests, a_fault_is_only_logged);
    add_for_each(tests, a_finding_does_not_outlive_its_password, later_steps);
}
