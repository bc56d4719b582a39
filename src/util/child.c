/* SPDX-License-Identifier: BSD-3-Clause */
#include "util/child.h"

#include "filter/bytes.h"
#include "util/memory.h"
#include "util/report.h"

#include <fcntl.h>
#include <grp.h>
#include <pwd.h>
#include <stdlib.h>
#include <sys/wait.h>
#include <unistd.h>

enum { READ_BYTES = 1 << 16, SECONDS_MAX = 300 };

static bool become(const char *user)
{
    const struct passwd *entry = getpwnam(user);

    if (entry && initgroups(user, entry->pw_gid) == 0 && setgid(entry->pw_gid) == 0 &&
        setuid(entry->pw_uid) == 0)
        return true;
    printf("cannot act as the user %s", user);
    return false;
}

static char *read_to_end(int fd)
{
    char *text = NULL;
    size_t size = 0;

    for (ssize_t count = 1; count > 0; size += count > 0 ? (size_t)count : 0) {
        text = reallocate(text, size + READ_BYTES + 1, 1);
        count = read(fd, text + size, READ_BYTES);
    }
    text[size] = '\0';
    return text;
}

char *run_in_child(bool (*work)(const void *context), const void *context, const char *user,
                   bool *succeeded)
{
    int ends[2], status = -1;

    *succeeded = false;
    if (pipe2(ends, O_CLOEXEC) != 0)
        return format_string("no pipe could be made");
    fflush(NULL);

    pid_t child = fork();
    if (child == 0) {
        alarm(SECONDS_MAX);

        bool done = dup2(ends[1], STDOUT_FILENO) >= 0 && dup2(ends[1], STDERR_FILENO) >= 0 &&
                    (!user || become(user)) && work(context);
        fflush(NULL);
        _exit(!done);
    }
    close(ends[1]);

    char *output = child > 0 ? read_to_end(ends[0]) : format_string("no process could be started");
    close(ends[0]);
    *succeeded = child > 0 && waitpid(child, &status, 0) == child && status == 0;
    return output;
}

char *find_program(const char *name)
{
    static const char *const directories[] = {"/usr/local/sbin/", "/usr/local/bin/", "/usr/sbin/",
                                              "/usr/bin/",        "/sbin/",          "/bin/"};

    for (size_t i = 0; i < COUNT_OF(directories); i++) {
        char *path = format_string("%s%s", name[0] == '/' ? "" : directories[i], name);

        if (access(path, X_OK) == 0)
            return path;
        free(path);
    }
    return NULL;
}

static bool execute(const void *context)
{
    union {
        const char *const *given;
        char *const *taken;
    } argv = {.given = context};
    char *path AUTO_FREE = find_program(argv.given[0]);

    if (path && setenv("LC_ALL", "C", 1) == 0)
        execv(path, argv.taken);
    printf("%s cannot be run", argv.given[0]);
    return false;
}

char *run_program(const char *const *argv, const char *user, bool *succeeded)
{
    return run_in_child(execute, argv, user, succeeded);
}
