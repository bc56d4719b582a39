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

#define UNNOTED "the demand could not be noted"

enum { DEMANDS_MAX = 3, TAG_BYTES = 8 };
enum { DES_SALT_END = 2, BCRYPT_SALT_END = 29 }; /* in other hashes, the last "$" ends the salt */

/* pam_unix leaves its result under this name, for its own setcred step. NULL if it has not run. */
static const int *result_of_pam_unix(pam_handle_t *pamh)
{
    const void *result = NULL;

    if (pam_get_data(pamh, "unix_setcred_return", &result) != PAM_SUCCESS)
        return NULL;
    return result;
}

static bool pam_unix_accepted_it(pam_handle_t *pamh)
{
    const int *result = result_of_pam_unix(pamh);

    return result && *result == PAM_SUCCESS;
}

bool is_wrong_password(const struct pam_step *step)
{
    const int *result = result_of_pam_unix(step->pamh);

    return result && *result != PAM_SUCCESS && account_is_local(step->user) == ANSWER_YES;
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

/* What the note of an account says. */
struct note {
    int demands;        /* that were made of this setting of the password */
    bool just_demanded; /* no login has been let in since the last */
    uint64_t tag;       /* tells that setting from the next; 0 if it is not known */
    time_t written;
};

/*
 * A note is a file named for the account. It has the tag, if that is known, and then one byte for
 * each demand and one for each login that was let in after a demand.
 */
static bool read_note(int fd, struct note *note)
{
    struct stat status;

    if (fstat(fd, &status) != 0)
        return false;

    int steps = (int)(status.st_size % TAG_BYTES);
    *note = (struct note){
        .demands = (steps + 1) / 2, .just_demanded = steps % 2 == 1, .written = status.st_mtime};
    return status.st_size < TAG_BYTES || pread(fd, &note->tag, TAG_BYTES, 0) == TAG_BYTES;
}

static bool write_note(int fd, struct note note)
{
    off_t steps = 2 * note.demands - note.just_demanded;

    if (note.tag == 0)
        return ftruncate(fd, steps) == 0;
    return pwrite(fd, &note.tag, TAG_BYTES, 0) == TAG_BYTES &&
           ftruncate(fd, TAG_BYTES + steps) == 0;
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
    /* The sizes in it tell whose password is weak. */
    if (!(status.st_mode & (S_IRWXG | S_IRWXO)) && !strchr(step->user, '/'))
        fd = openat(directory, step->user, O_RDWR | O_CREAT | O_NOFOLLOW | O_NONBLOCK | O_CLOEXEC,
                    0600);
    close(directory);
    return fd;
}

/* How much of a stored hash is its scheme and its salt. */
static size_t salt_end(const char *hash)
{
    if (strncmp(hash, "$2", 2) == 0)
        return strnlen(hash, BCRYPT_SALT_END);
    if (strchr(hash, '$'))
        return (size_t)(strrchr(hash, '$') - hash);
    return strnlen(hash, DES_SALT_END);
}

/* Of the hash's salt alone, which is drawn anew at each change. 0 if it cannot be read. */
static uint64_t current_tag(const struct pam_step *step)
{
    const struct spwd *shadow = pam_modutil_getspnam(step->pamh, step->user);

    if (!shadow || !shadow->sp_pwdp || salt_end(shadow->sp_pwdp) == 0)
        return 0;
    return checksum_continue(0, (const uint8_t *)shadow->sp_pwdp, salt_end(shadow->sp_pwdp)) | 1;
}

/*
 * Notes a login with a listed password, and says why there is no demand if there is none. A new
 * salt starts only the count again: the same password may have been stored anew.
 */
static const char *note_listed(int fd, struct note note, uint64_t tag)
{
    bool has_new_salt = tag != 0 && note.tag != 0 && tag != note.tag;

    /* However long ago the demand was: a nightly job must not meet one every night. */
    if (note.just_demanded) {
        note.just_demanded = false;
        if (!write_note(fd, note))
            return UNNOTED;
        return "it was demanded at the last attempt";
    }
    if (note.demands >= DEMANDS_MAX && !has_new_salt)
        return "it was demanded three times";
    if (note.demands > 0 && time(NULL) - note.written < DAY)
        return "it is demanded at most once a day";
    if (has_new_salt)
        note.demands = 0;
    if (!write_note(fd,
                    (struct note){.demands = note.demands + 1, .just_demanded = true, .tag = tag}))
        return UNNOTED;
    return NULL;
}

static const char *update_note(int fd, enum login login, uint64_t tag)
{
    struct note note;

    if (flock(fd, LOCK_EX | LOCK_NB) != 0 || !read_note(fd, &note))
        return UNNOTED;
    if (login == LOGIN_LISTED)
        return note_listed(fd, note, tag);
    if (login == LOGIN_UNLISTED && !write_note(fd, (struct note){.demands = 0}))
        return UNNOTED;
    return NULL;
}

const char *note_login(const struct pam_step *step, enum login login)
{
    if (account_is_local(step->user) != ANSWER_YES)
        return UNNOTED;

    int fd = open_note(step);
    if (fd < 0)
        return UNNOTED;

    const char *cause = update_note(fd, login, current_tag(step));
    close(fd);
    return cause;
}
