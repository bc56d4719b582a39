/* SPDX-License-Identifier: BSD-3-Clause */
#include "pam/demand.h"

#include "paths.h"
#include "policy/account.h"

#include <fcntl.h>
#include <security/pam_modutil.h>
#include <string.h>
#include <sys/file.h>
#include <sys/statvfs.h>
#include <time.h>
#include <unistd.h>

enum { DAY = 24 * 60 * 60 };

/* A note is a file named for the account. It says these by its size, and when by its time. */
enum { NOTE_NEW, NOTE_DEMANDED, NOTE_LET_IN };

static bool service_prompts(const struct pam_step *step)
{
    const struct string_list *named = &step->settings.login_services;
    bool prompts = named->count == 0 && step_service_is_in(step, LOGIN_SERVICES);

    for (size_t i = 0; i < named->count; i++)
        prompts |= step_service_is_in(step, named->items[i]);
    return prompts;
}

/* pam_unix leaves its result under this name, for its own setcred step. */
static bool pam_unix_accepted_it(pam_handle_t *pamh)
{
    const void *result = NULL;

    return pam_get_data(pamh, "unix_setcred_return", &result) == PAM_SUCCESS && result &&
           *(const int *)result == PAM_SUCCESS;
}

static bool has_login_shell(const struct pam_step *step)
{
    const struct passwd *account = pam_modutil_getpwnam(step->pamh, step->user);
    const char *shell = account && account->pw_shell ? strrchr(account->pw_shell, '/') : NULL;

    return !shell || (strcmp(shell, "/nologin") != 0 && strcmp(shell, "/false") != 0);
}

static bool is_within_minimum_age(const struct pam_step *step)
{
    const struct spwd *shadow = pam_modutil_getspnam(step->pamh, step->user);

    return shadow && shadow->sp_min > 0 && shadow->sp_lstchg > 0 &&
           time(NULL) / DAY - shadow->sp_lstchg < shadow->sp_min;
}

const char *why_hopeless(const struct pam_step *step)
{
    struct statvfs system;

    if (!service_prompts(step))
        return "the service is not among login_services";
    if (account_is_local(step->user) != ANSWER_YES || !pam_unix_accepted_it(step->pamh))
        return "it is not a local password that pam_unix checked";
    if (!has_login_shell(step))
        return "the account has no login shell";
    if (is_within_minimum_age(step))
        return "the password is within its minimum age";
    if (statvfs("/etc/shadow", &system) == 0 && (system.f_flag & ST_RDONLY))
        return "/etc/shadow is read-only";
    return NULL;
}

static int open_note(const struct pam_step *step)
{
    const char *path = list_last(&step->settings.login_notes, LOGIN_NOTES);
    struct stat status;
    int fd = -1;

    mkdir(path, 0700);
    int directory =
        trust_open(path, &step->settings.trust, &status, &(struct fault){.kind = FAULT_NONE});
    if (directory < 0)
        return -1;
    /* The names in it tell whose password is weak. */
    if (!(status.st_mode & (S_IRWXG | S_IRWXO)) && !strchr(step->user, '/'))
        fd = openat(directory, step->user, O_WRONLY | O_CREAT | O_NOFOLLOW | O_NONBLOCK | O_CLOEXEC,
                    0600);
    close(directory);
    return fd;
}

const char *note_demand(const struct pam_step *step)
{
    const char *cause = "the demand could not be noted";
    int fd = open_note(step);
    struct stat note;

    if (fd < 0)
        return cause;
    if (flock(fd, LOCK_EX | LOCK_NB) != 0 || fstat(fd, &note) != 0) {
        /* Another login is at it. */
    } else if (note.st_size == NOTE_DEMANDED) {
        /* However long ago it was: a nightly job must not meet a demand every night. */
        if (ftruncate(fd, NOTE_LET_IN) == 0)
            cause = "it was demanded at the last attempt";
    } else if (note.st_size != NOTE_NEW && time(NULL) - note.st_mtime < DAY) {
        cause = "it is demanded at most once a day";
    } else if (ftruncate(fd, NOTE_DEMANDED) == 0) {
        cause = NULL;
    }
    close(fd);
    return cause;
}
