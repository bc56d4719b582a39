/* SPDX-License-Identifier: BSD-3-Clause */
#include "pam/demand.h"

#include "filter/format.h"
#include "policy/account.h"

#include <fcntl.h>
#include <security/pam_modutil.h>
#include <string.h>
#include <sys/file.h>
#include <sys/statvfs.h>
#include <time.h>
#include <unistd.h>

enum { DAY = 24 * 60 * 60, DEMANDS_MAX = 3, TAG_BYTES = 8 };
enum { DES_SALT_END = 2, BCRYPT_SALT_END = 29 }; /* in other hashes, the last "$" ends the salt */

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

    if (!is_login_service(&step->settings, step_item(step->pamh, PAM_SERVICE)))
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

/*
 * A note is a file named for the account. It has a byte for each step: an odd number of them means
 * that a demand was just made, and an even one that a login was let in since. In front of those
 * may stand a tag, which tells one setting of the password from the next.
 */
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
    /* The sizes in it tell whose password is weak. */
    if (!(status.st_mode & (S_IRWXG | S_IRWXO)) && !strchr(step->user, '/'))
        fd = openat(directory, step->user, O_RDWR | O_CREAT | O_NOFOLLOW | O_NONBLOCK | O_CLOEXEC,
                    0600);
    close(directory);
    return fd;
}

/* Of the hash's salt alone, which is drawn anew at each change. 0 if it cannot be read. */
static uint64_t current_tag(const struct pam_step *step)
{
    const struct spwd *shadow = pam_modutil_getspnam(step->pamh, step->user);
    const char *hash = shadow && shadow->sp_pwdp ? shadow->sp_pwdp : "", *end = strrchr(hash, '$');
    size_t size = end ? (size_t)(end - hash) : strnlen(hash, DES_SALT_END);

    if (strncmp(hash, "$2", 2) == 0)
        size = strnlen(hash, BCRYPT_SALT_END);
    return size > 0 ? checksum_continue(0, (const uint8_t *)hash, size) | 1 : 0;
}

/* Takes the next step, and says why there is no demand if there is none. */
static const char *advance(off_t *steps, time_t last)
{
    if (*steps >= 2 * DEMANDS_MAX)
        return "it was demanded three times";
    if (*steps % 2 == 0 && *steps > 0 && time(NULL) - last < DAY)
        return "it is demanded at most once a day";
    /* However long ago the demand was: a nightly job must not meet one every night. */
    return ++*steps % 2 == 0 ? "it was demanded at the last attempt" : NULL;
}

const char *note_login(const struct pam_step *step, enum login login)
{
    const char *unnoted = "the demand could not be noted", *cause = unnoted;
    int fd = account_is_local(step->user) == ANSWER_YES ? open_note(step) : -1;
    uint64_t tag = current_tag(step), noted = 0;
    struct stat note;

    if (fd >= 0 && flock(fd, LOCK_EX | LOCK_NB) == 0 && fstat(fd, &note) == 0) {
        bool is_tagged = pread(fd, &noted, TAG_BYTES, 0) == TAG_BYTES;
        bool is_stale = login == LOGIN_UNLISTED || (is_tagged && tag != 0 && tag != noted);
        off_t steps = is_stale ? 0 : note.st_size % TAG_BYTES;

        cause = login == LOGIN_LISTED ? advance(&steps, note.st_mtime) : NULL;
        is_tagged = steps > 0 && tag != 0;
        if ((is_stale || steps != note.st_size % TAG_BYTES) &&
            ((is_tagged && pwrite(fd, &tag, TAG_BYTES, 0) != TAG_BYTES) ||
             ftruncate(fd, steps + (is_tagged ? TAG_BYTES : 0)) != 0))
            cause = unnoted;
    }
    if (fd >= 0)
        close(fd);
    return cause;
}
