/* SPDX-License-Identifier: BSD-3-Clause */
#include "policy/account.h"

#include <errno.h>
#include <grp.h>
#include <pwd.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>
#include <unistd.h>

enum { ENTRY_BYTES_MAX = 1 << 24, GROUPS_MAX = 1 << 16 };

/* An entry of either database. The owner frees `buffer`. */
struct entry {
    char *buffer;
    struct passwd user, *found_user;
    struct group group, *found_group;
};

/* Returns an error number. pam_modutil_getpwnam() would report each as an unknown user. */
static int look_up(struct entry *entry, const char *name, bool is_group)
{
    int error = ERANGE;

    for (size_t size = 1024; error == ERANGE && size <= ENTRY_BYTES_MAX; size *= 4) {
        char *buffer = malloc(size);

        free(entry->buffer);
        if (!buffer)
            error = ENOMEM;
        else if (is_group)
            error = getgrnam_r(name, &entry->group, buffer, size, &entry->found_group);
        else
            error = getpwnam_r(name, &entry->user, buffer, size, &entry->found_user);
        entry->buffer = buffer;
    }
    /* Some name services say "not found" with these. */
    return errno = error == ENOENT || error == ESRCH ? 0 : error;
}

char *account_gecos(const char *user, struct fault *fault)
{
    struct entry entry = {.buffer = NULL};
    bool failed = look_up(&entry, user, false) != 0;
    char *gecos = NULL;

    if (entry.found_user && entry.user.pw_gecos) {
        gecos = strdup(entry.user.pw_gecos);
        failed = !gecos;
    }
    if (failed)
        fault_set(fault, FAULT_SYSTEM, "account database");
    free(entry.buffer);
    return gecos;
}

static bool holds(const gid_t *groups, int count, gid_t wanted)
{
    while (count > 0)
        if (groups[--count] == wanted)
            return true;
    return false;
}

/*
 * A directory may hide a group's members, and tell only each user's groups. When it is down,
 * getgrouplist() leaves its groups out and still succeeds, so look for signs of that: an error
 * that was left behind, or a group that the user was given at login.
 */
static enum answer has_group(const struct passwd *user, gid_t wanted, struct fault *fault)
{
    gid_t *groups = malloc(GROUPS_MAX * sizeof *groups);
    int count = GROUPS_MAX;
    enum answer answer = ANSWER_NO;

    errno = 0;
    if (!groups || getgrouplist(user->pw_name, user->pw_gid, groups, &count) < 0)
        fault_set(fault, FAULT_SYSTEM, "account database");
    else if (holds(groups, count, wanted))
        answer = ANSWER_YES;
    else if ((errno != 0 && errno != ENOENT && errno != ESRCH && errno != ERANGE) ||
             (getuid() == user->pw_uid && holds(groups, getgroups(GROUPS_MAX, groups), wanted)))
        answer = ANSWER_UNSURE;
    free(groups);
    return answer;
}

enum answer account_in_group(const char *user, const char *group, struct fault *fault)
{
    struct entry of_user = {.buffer = NULL}, of_group = {.buffer = NULL};
    enum answer answer = ANSWER_NO;

    if (look_up(&of_user, user, false) != 0 || look_up(&of_group, group, true) != 0) {
        fault_set(fault, FAULT_SYSTEM, "account database");
    } else if (!of_group.found_group) {
        fault_set(fault, FAULT_NO_GROUP, group);
    } else {
        /* A directory may know the user by another spelling than the one that was typed. */
        const char *own = of_user.found_user ? of_user.user.pw_name : user;

        for (char *const *name = of_group.group.gr_mem; name && *name; name++)
            if (strcmp(*name, user) == 0 || strcmp(*name, own) == 0)
                answer = ANSWER_YES;
        if (answer == ANSWER_NO && of_user.found_user)
            answer = has_group(&of_user.user, of_group.group.gr_gid, fault);
    }
    free(of_user.buffer);
    free(of_group.buffer);
    return answer;
}

enum answer account_is_local(const char *user)
{
    FILE *file = strchr(user, ':') || !*user ? NULL : fopen("/etc/passwd", "re");
    size_t capacity = 0, size = strlen(user);
    enum answer answer = ANSWER_UNSURE;
    char *line = NULL;

    if (!file)
        return ANSWER_UNSURE;
    /* To the end, so that the time does not tell where the account stands. */
    while (getline(&line, &capacity, file) > 0)
        if (strncmp(line, user, size) == 0 && line[size] == ':')
            answer = ANSWER_YES;
    if (answer == ANSWER_UNSURE && feof(file))
        answer = ANSWER_NO;
    free(line);
    fclose(file);
    return answer;
}
