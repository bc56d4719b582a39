/* SPDX-License-Identifier: BSD-3-Clause */
/* What a confined child can and cannot do, and what its parent makes of its lies. */
#include "util/confined/confined.h"
#include "filter/bytes.h"
#include "paths.h"
#include "suite.h"
#include "util/confined/lockdown.h"

#include <fcntl.h>
#include <iconv.h>
#include <sched.h>
#include <signal.h>
#include <stdlib.h>
#include <sys/prctl.h>
#include <sys/socket.h>
#include <sys/syscall.h>
#include <unistd.h>

enum { LANDLOCK_CREATE_RULESET = 444, INHERITED_FD = 20 };

static struct error error;

static bool attempt(bool (*work)(void *context, struct error *error), void *context)
{
    static char first[] = "first", tree[] = "tree";

    mkdir("tree", 0700);
    write_text("first", "a");
    write_text("tree/list", "b");
    write_text("filter", "c");
    ck_assert(chmod("tree/list", 0600) == 0 && chmod("filter", 0666) == 0 && chmod(".", 0777) == 0);
    ck_assert_int_eq(dup2(open("filter", O_RDWR), INHERITED_FD), INHERITED_FD);
    return run_confined(&(struct confined){.work = work,
                                           .context = context,
                                           .inputs = (char *[]){first, tree, NULL},
                                           .temp_dir = "tree"},
                        &error);
}

#define DENIED(call) ((call) < 0 || fail(own, "it could do %s", #call))

static bool use_privilege(void *context, struct error *own)
{
    uint32_t header[] = {0x20080522, 0}, held[6], none[6] = {0};

    (void)context;
    if (syscall(SYS_capget, header, held) != 0 || memcmp(held, none, sizeof held) != 0)
        return fail(own, "it has a capability");
    if (getuid() == 0 || geteuid() == 0 || getegid() == 0 || getsid(0) != getpid())
        return fail(own, "it has root's id, or the terminal");
    if (prctl(PR_GET_NO_NEW_PRIVS, 0UL, 0UL, 0UL, 0UL) != 1 || prctl(PR_GET_DUMPABLE) != 0)
        return fail(own, "it could gain a privilege, or be traced");
    return DENIED(setuid(0)) && DENIED(fcntl(INHERITED_FD, F_GETFD));
}

static bool use_files(void *context, struct error *own)
{
    (void)context;
    return DENIED(open("filter", O_RDONLY)) && DENIED(open("filter", O_WRONLY)) &&
           DENIED(open("/etc/passwd", O_RDONLY)) && DENIED(open(".", O_RDONLY)) &&
           DENIED(creat("new", 0600)) && DENIED(unlink("filter")) &&
           DENIED(rename("first", "filter"));
}

static bool use_calls(void *context, struct error *own)
{
    (void)context;
    return DENIED(socket(AF_INET, SOCK_DGRAM, 0)) && DENIED(socket(AF_UNIX, SOCK_STREAM, 0)) &&
           DENIED(execl("/bin/false", "false", NULL)) && DENIED(syscall(SYS_clone, SIGCHLD, 0)) &&
           DENIED(unshare(CLONE_NEWUSER)) && DENIED(kill(getppid(), 0)) &&
           DENIED(chmod("filter", 0));
}

static bool ask_for_too_much(void *context, struct error *own)
{
    (void)context;
    return DENIED(open_input("filter", OPEN_FILE).fd) && DENIED(open_input("-", OPEN_FILE).fd) &&
           DENIED(open_input("tree/../filter", OPEN_REGULAR).fd) &&
           DENIED(open_input("tree/..", OPEN_DIRECTORY).fd) &&
           DENIED(open_input("first.aff", OPEN_REGULAR).fd);
}

static bool do_its_work(void *context, struct error *own)
{
    char byte = 0;

    (void)context;
    return (read(open_member("tree/list", NULL, 0).fd, &byte, 1) == 1 && byte == 'b' &&
            write(open_scratch("tree"), &byte, 1) == 1 &&
            (intptr_t)iconv_open("UTF-8", "SHIFT_JIS") != -1) ||
           fail_errno(own, "it cannot do its work");
}

START_TEST(it_has_no_privilege)
{
    ck_assert_msg(attempt(use_privilege, NULL), "%s", error.text);
}
END_TEST

START_TEST(it_can_open_no_file)
{
    ck_assert_msg(attempt(use_files, NULL), "%s", error.text);
}
END_TEST

START_TEST(it_has_no_socket_and_starts_no_process)
{
    ck_assert_msg(attempt(use_calls, NULL), "%s", error.text);
}
END_TEST

START_TEST(it_is_given_its_inputs_and_no_more)
{
    write_text("first.aff", "");
    ck_assert_msg(attempt(do_its_work, NULL) && attempt(ask_for_too_much, NULL), "%s", error.text);
}
END_TEST

enum misdeed {
    CRASH,
    LEAVE,
    HANG_UP_AND_STAY,
    SCRATCH_ELSEWHERE,
    PARENTS_NOTICE,
    NO_SUCH_INPUT,
    UNWANTED_DATA
};
static const enum misdeed misdeeds[] = {
    CRASH,          LEAVE,         HANG_UP_AND_STAY, SCRATCH_ELSEWHERE,
    PARENTS_NOTICE, NO_SUCH_INPUT, UNWANTED_DATA};

static void ignore(void *context, const struct notice *notice)
{
    (void)context, (void)notice;
}

static void hang_up_and_stay(void)
{
    close_all_but(NULL, 0);
    pause();
}

static bool misbehave(void *context, struct error *own)
{
    struct listener parent = parent_listener((struct listener){.hear = ignore});
    enum misdeed misdeed = *(enum misdeed *)context;

    (void)own;
    open_input("first", OPEN_FILE);
    open_input("tree", OPEN_DIRECTORY);
    if (misdeed == CRASH)
        raise(SIGKILL);
    else if (misdeed == LEAVE)
        _exit(0);
    else if (misdeed == HANG_UP_AND_STAY)
        hang_up_and_stay();
    else if (misdeed == SCRATCH_ELSEWHERE)
        open_scratch(".");
    else if (misdeed == PARENTS_NOTICE)
        notify(&parent, NOTICE_FILTER_HELD, .subject = "filter");
    else if (misdeed == NO_SUCH_INPUT)
        notify(&parent, NOTICE_NO_ENTRY, .input = 3);
    else
        send_to_parent("a", 1);
    return true;
}

START_TEST(what_goes_wrong_is_an_error_about_the_open_input)
{
    ck_assert(!attempt(misbehave, &(enum misdeed){misdeeds[_i]}));
    assert_contains(error.text, "tree: cannot be read");
    ck_assert_uint_eq(error.input, 2);
}
END_TEST

static bool lie_in_the_error(void *context, struct error *own)
{
    (void)context;
    memset(own->text, 'x', sizeof own->text);
    own->input = 3;
    return false;
}

START_TEST(its_error_is_checked)
{
    ck_assert(!attempt(lie_in_the_error, NULL));
    ck_assert(error.input == 0 && strlen(error.text) < sizeof error.text);
}
END_TEST

void add_tests(TCase *tests)
{
    tcase_add_test(tests, it_has_no_privilege);
    tcase_add_test(tests, it_is_given_its_inputs_and_no_more);
    add_for_each(tests, what_goes_wrong_is_an_error_about_the_open_input, misdeeds);
    tcase_add_test(tests, its_error_is_checked);
    if (syscall(LANDLOCK_CREATE_RULESET, NULL, 0, 1) > 0)
        tcase_add_test(tests, it_can_open_no_file);
    else
        puts("skipped it_can_open_no_file: this kernel has no Landlock");
    if (HAVE_SECCOMP && prctl(PR_SET_SECCOMP, 2UL, NULL) < 0 && errno == EFAULT)
        tcase_add_test(tests, it_has_no_socket_and_starts_no_process);
    else
        puts("skipped it_has_no_socket_and_starts_no_process: there is no seccomp");
}
