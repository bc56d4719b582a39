/* SPDX-License-Identifier: BSD-3-Clause */
#include "util/confined/lockdown.h"

#include "filter/bytes.h"
#include "paths.h"
#include "util/memory.h"
#include "util/system.h"

#include <dlfcn.h>
#include <fcntl.h>
#include <grp.h>
#include <locale.h>
#include <sched.h>
#include <signal.h>
#include <string.h>
#include <sys/prctl.h>
#include <sys/syscall.h>
#include <unistd.h>

#if HAVE_SECCOMP
#include <seccomp.h>
#endif

/* The headers of Debian 11 and of musl lack these. See landlock(7) and capset(2). */
#ifndef SYS_close_range
#define SYS_close_range 436
#endif
#ifndef SYS_landlock_create_ruleset
#define SYS_landlock_create_ruleset 444
#define SYS_landlock_add_rule 445
#define SYS_landlock_restrict_self 446
#endif

enum { ASK_VERSION = 1, PATH_BENEATH = 1, READ_FILE = 1 << 2, READ_DIRECTORY = 1 << 3 };
enum { CAPABILITY_VERSION = 0x20080522, CAPABILITIES_MAX = 64 };

struct ruleset {
    uint64_t files, network, scopes;
};

struct __attribute__((packed)) path_rule {
    uint64_t allowed;
    int32_t fd;
};

/* The kernel's own "nobody", so that no name service is needed. */
enum { NOBODY = 65534 };

enum { USUAL_FDS_MAX = 1 << 16 };

void close_all_but(const int *kept, size_t count)
{
    int end = STDERR_FILENO + 1;

    for (size_t i = 0; i < count; i++)
        end = kept[i] >= end ? kept[i] + 1 : end;
    if (syscall(SYS_close_range, end, ~0U, 0) != 0 && end < USUAL_FDS_MAX)
        end = USUAL_FDS_MAX;
    for (int fd = STDERR_FILENO + 1; fd < end; fd++) {
        bool is_kept = false;

        for (size_t i = 0; i < count; i++)
            is_kept |= fd == kept[i];
        if (!is_kept)
            close(fd);
    }
}

/* A container may have no other user. Root then keeps its number, but none of its powers. */
static void give_up_privilege(void)
{
    struct {
        uint32_t version;
        int32_t pid;
    } self = {.version = CAPABILITY_VERSION};
    uint32_t none[6] = {0};

    for (unsigned long capability = 0; capability < CAPABILITIES_MAX; capability++)
        if (prctl(PR_CAPBSET_DROP, capability, 0UL, 0UL, 0UL) != 0)
            break;
    if (getuid() == 0 || geteuid() == 0) {
        setgroups(0, NULL);
        (void)!setresgid(NOBODY, NOBODY, NOBODY);
        (void)!setresuid(NOBODY, NOBODY, NOBODY);
    }
    syscall(SYS_capset, &self, none);
    prctl(PR_SET_NO_NEW_PRIVS, 1UL, 0UL, 0UL, 0UL);
}

static void allow_reading(int ruleset, const char *directory)
{
    struct path_rule rule = {.allowed = READ_FILE | READ_DIRECTORY,
                             .fd = open(directory, O_PATH | O_DIRECTORY | O_CLOEXEC)};

    if (rule.fd < 0)
        return;
    syscall(SYS_landlock_add_rule, ruleset, PATH_BENEATH, &rule, 0);
    close(rule.fd);
}

/* glibc loads each encoding when it is first needed, from a directory beside itself. */
static void allow_encodings(int ruleset)
{
    Dl_info library;

    if (!dladdr(localeconv(), &library) || !library.dli_fname)
        return;

    char *directory AUTO_FREE = directory_of(library.dli_fname);
    char *beside AUTO_FREE = format_string("%s/gconv", directory);
    char *in_usr AUTO_FREE = format_string("/usr%s", beside);

    allow_reading(ruleset, beside);
    allow_reading(ruleset, in_usr);
}

/* Denies every kind of access that this kernel's Landlock knows, up to version 6. */
static void close_file_system(void)
{
    static const unsigned kinds_of_access[] = {0, 13, 14, 15, 15, 16};
    long version = syscall(SYS_landlock_create_ruleset, NULL, 0, ASK_VERSION);

    if (version < 1)
        return;

    struct ruleset denied = {.files = (1U << kinds_of_access[version < 5 ? version : 5]) - 1,
                             .network = version >= 4 ? 3 : 0,
                             .scopes = version >= 6 ? 3 : 0};
    int ruleset = (int)syscall(SYS_landlock_create_ruleset, &denied, sizeof denied, 0);

    if (ruleset < 0)
        return;
    allow_encodings(ruleset);
    syscall(SYS_landlock_restrict_self, ruleset, 0);
    close(ruleset);
}

#if HAVE_SECCOMP
static void deny_calls(void)
{
    /* clang-format off */
    static const char *const denied[] = {
        /* Sockets, and other ways to talk. */
        "socket", "socketpair", "connect", "io_uring_setup", "keyctl", "add_key", "request_key",
        /* Another process could hold on to the new filter, and write to it later. */
        "execve", "execveat", "fork", "vfork",
        "ptrace", "process_vm_readv", "process_vm_writev", "pidfd_open", "kill",
        /* A user namespace gives capabilities. */
        "unshare", "setns", "bpf", "perf_event_open", "userfaultfd",
        /* What an owner can do to a file in spite of Landlock. */
        "chmod", "fchmod", "fchmodat", "fchmodat2", "truncate", "utimensat",
        "setxattr", "lsetxattr", "fsetxattr", "setxattrat"};
    /* clang-format on */
#ifdef __s390__
    const unsigned flags_at = 1;
#else
    const unsigned flags_at = 0;
#endif
    scmp_filter_ctx filter = seccomp_init(SCMP_ACT_ALLOW);

    if (!filter)
        return;
    for (size_t i = 0; i < COUNT_OF(denied); i++)
        seccomp_rule_add(filter, SCMP_ACT_ERRNO(EPERM), seccomp_syscall_resolve_name(denied[i]), 0);
    /* Only threads. The flags of clone3() cannot be seen, and libc can do without it. */
    seccomp_rule_add(
        filter, SCMP_ACT_ERRNO(EPERM), SCMP_SYS(clone), 1,
        (struct scmp_arg_cmp){.arg = flags_at, .op = SCMP_CMP_MASKED_EQ, .datum_a = CLONE_THREAD});
    seccomp_rule_add(filter, SCMP_ACT_ERRNO(ENOSYS), seccomp_syscall_resolve_name("clone3"), 0);
    seccomp_load(filter);
    seccomp_release(filter);
}
#else
static void deny_calls(void)
{
}
#endif

void lock_down(void)
{
    /* What libc would read later: the locale for names in archives, and its own messages. */
    static locale_t kept;

    kept = newlocale(LC_CTYPE_MASK, "C.UTF-8", NULL);
    (void)kept;
    (void)!strerror(EIO);

    setsid();
    give_up_privilege();
    /* A change of user resets both. */
    prctl(PR_SET_DUMPABLE, 0UL, 0UL, 0UL, 0UL);
    prctl(PR_SET_PDEATHSIG, (unsigned long)SIGKILL, 0UL, 0UL, 0UL);
    close_file_system();
    deny_calls();
}
