/* SPDX-License-Identifier: BSD-3-Clause */
/* Each allocation and each read in the module fails in turn. */
#include "faulty.h"
#include "transaction.h"

#include <stdio.h>
#include <sys/stat.h>
#include <unistd.h>

static int calls, failing_call;
static bool keeps_failing;
static char failed_functions[1024];

bool should_fail(const char *function)
{
    size_t used = strlen(failed_functions);

    if (++calls == failing_call && !strstr(failed_functions, function))
        snprintf(failed_functions + used, sizeof failed_functions - used, "%s ", function);
    return calls == failing_call || (keeps_failing && calls > failing_call);
}

/* The filter is reached through a directory and a link, so that those calls are made too. */
static const char *faulty_line(const char *type_and_control)
{
    return text("%s %s/tests/pam_faulty.so conf=%s filter=%s retry=2 badwords=acmecorp model=none "
                "login_notes=%s",
                type_and_control, build_directory(), here("conf"), here("directory"),
                here("notes"));
}

static void prepare(void)
{
    write_usual_files();
    write_text("conf", "badwords = widgetron\n[group daemon]\nminlen = 9\n");
    ck_assert(mkdir("directory", 0755) == 0 && symlink("../f", "directory/f.bloom") == 0);
    write_stack(STRINGS(faulty_line("password required"), helper_line("password required", "show"),
                        helper_line("auth required", "ask unix"), faulty_line("auth required"),
                        "account required pam_permit.so", faulty_line("account required")));
}

static void sweep(struct transaction plan, void (*check)(const struct transaction *))
{
    size_t heap = 0;
    int descriptors = open_descriptors();

    /* The first round fills the libraries' caches. */
    for (int round = 0; round < 3; round++) {
        heap = heap_in_use();
        for (failing_call = 1;; failing_call++) {
            struct transaction t = plan;
            calls = 0;
            unlink("notes/root");
            run(&t);
            if (calls < failing_call)
                break;
            check(&t);
        }
    }
    size_t afterwards = heap_in_use();
    ck_assert_uint_le(afterwards, heap + HEAP_NOISE);
    ck_assert_int_eq(open_descriptors(), descriptors);
}

static void is_an_error(const struct transaction *t)
{
    ck_assert_msg(t->result != PAM_SUCCESS, "accepted when call %d failed", failing_call);
    /* After a failure in the first pass, there is no second. */
    ck_assert_str_eq(t->token, t->prompts == 0 && !t->token[0] ? "" : "(none)");
}

static const char *const typed[][4] = {
    {LISTED, LISTED}, {DISGUISED, DISGUISED}, {LISTED, STRONG, STRONG}};

START_TEST(in_a_change)
{
    prepare();
    keeps_failing = _i % 2;
    sweep((struct transaction){.answers = typed[_i / 2], .user = "root"}, is_an_error);
    for (const char *const *name =
             STRINGS("malloc", "calloc", "reallocarray", "strdup", "open", "fstat", "lstat",
                     "readlink", "pread", "mmap", "fdopendir", "readdir", "getpwnam_r",
                     "getgrnam_r", "getgrouplist", "pam_get_authtok");
         *name; name++)
        assert_contains(failed_functions, *name);
}
END_TEST

static int log_in(pam_handle_t *pamh, int flags)
{
    ck_assert_int_eq(pam_authenticate(pamh, flags), PAM_SUCCESS);
    return pam_acct_mgmt(pamh, flags);
}

static void is_noticed_or_logged(const struct transaction *t)
{
    ck_assert(t->result == PAM_NEW_AUTHTOK_REQD ||
              (t->result == PAM_SUCCESS &&
               (strstr(t->log, "login not checked") || strstr(t->log, "warned at login"))));
}

START_TEST(at_login)
{
    prepare();
    keeps_failing = _i;
    sweep(
        (struct transaction){
            .answers = STRINGS(LISTED), .user = "root", .service = "login", .steps = log_in},
        is_noticed_or_logged);
    assert_contains(failed_functions, "pam_set_data");
}
END_TEST

void add_tests(TCase *tests)
{
    tcase_add_loop_test(tests, in_a_change, 0, 2 * COUNT_OF(typed));
    add_for_choices(tests, at_login, 1);
}
