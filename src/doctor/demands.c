/* SPDX-License-Identifier: BSD-3-Clause */
#include "doctor/checks.h"

#include "util/string_lists.h"
#include "util/system.h"

#include <stdlib.h>
#include <string.h>
#include <sys/statvfs.h>
#include <unistd.h>

static void check_services(const struct traced *traced, struct findings *findings)
{
    char names[] = LOGIN_SERVICES, dropped[sizeof names + 1] = "", *end = dropped;
    bool keeps_any = false;

    for (char *rest = names, *name; (name = strsep(&rest, " "));) {
        if (is_login_service(&traced->settings, name))
            keeps_any = true;
        else
            end = stpcpy(stpcpy(end, " "), name);
    }
    if (end > dropped)
        add_finding(findings, keeps_any ? LEVEL_WARNING : LEVEL_PROBLEM, "login-services-dropped",
                    origin_of_option(traced, "login_services"), "",
                    keeps_any ? NULL : "name those services in login_services too",
                    "login_services replaces the default list, so no change is demanded by:%s",
                    dropped);
}

/* The module makes the directory if nothing is there. */
static void check_notes(struct host *host, const struct traced *traced)
{
    const char *path = list_last(&traced->settings.login_notes, LOGIN_NOTES), *cause = NULL;
    const char *origin = origin_of_path(traced, path);
    bool exists = !is_absent(path);
    char *nearest AUTO_FREE = exists ? format_string("%s", path) : directory_of(path),
                  text[MESSAGE_MAX];
    struct fault fault = {.kind = FAULT_NONE};
    struct statvfs system;
    struct stat status;
    int fd = trust_open(nearest, &(struct trust){.owner = host->owner}, &status, &fault);

    if (fd >= 0)
        close(fd);
    if (fd < 0 && !(fault_is_denial(&fault) && geteuid() != 0))
        cause = fault_text(&fault, text);
    else if (stat(nearest, &status) != 0)
        not_checked(host->findings, "notes-unexamined", path, "only root can examine it");
    else if (!S_ISDIR(status.st_mode))
        cause = "it is not a directory";
    else if (exists && (status.st_mode & (S_IRWXG | S_IRWXO)))
        cause = "its group or others have access to it";
    else if (statvfs(nearest, &system) == 0 && (system.f_flag & ST_RDONLY))
        cause = "its file system is read-only";
    else if (geteuid() == 0 && access(nearest, W_OK) != 0)
        cause = "not even root can write to it";
    else if (!list_has(&host->notes, path))
        list_append(&host->notes, path);
    if (cause)
        problem(
            host->findings, "notes-unusable", path,
            "make it a writable directory of root's with mode 700, or name one with login_notes",
            "a demand at login cannot be noted here, so none is made: %s%s%s", cause,
            origin ? "; it is named at " : "", origin ? origin : "");
}

void check_demands(struct host *host, enum stack_type type, const struct traced *traced)
{
    if (traced->settings.enforcing && type == STACK_AUTH)
        check_services(traced, host->findings);
    if (traced->settings.enforcing && type == STACK_ACCOUNT)
        check_notes(host, traced);
}
