/* SPDX-License-Identifier: BSD-3-Clause */
#include "builder/output.h"

#include "builder/filterfile.h"
#include "policy/trust.h"
#include "util/confined/requests.h"
#include "util/memory.h"
#include "util/system.h"
#include "util/units.h"

#include <errno.h>
#include <fcntl.h>
#include <stdlib.h>
#include <string.h>
#include <sys/file.h>
#include <sys/stat.h>
#include <unistd.h>

/* Fixed names, so that what a killed run leaves is reused and cannot pile up. */
static char *side_name(const struct output *output, const char *ending)
{
    return format_string("%s/.%s.%s", output->directory, base_name(output->path), ending);
}

bool output_open(struct output *output, const char *path, struct listener listener,
                 struct error *error)
{
    struct stat status;
    bool is_link = lstat(path, &status) == 0 && S_ISLNK(status.st_mode);
    char *target = is_link ? realpath(path, NULL) : format_string("%s", path);

    *output = (struct output){.path = target, .fd = -1, .lock_fd = -1, .listener = listener};
    if (!target)
        return fail_errno(error, "%s", path);
    output->directory = directory_of(target);
    if (stat(target, &status) == 0 && !S_ISREG(status.st_mode))
        return fail(error, "%s: not a regular file", path);
    if (stat(target, &status) == 0 && status.st_size > 0 && !file_is_filter(target) &&
        !name_has_suffix(base_name(target), ".bloom"))
        return fail(error,
                    "%s: is not a filter, and would be lost; name the output NAME.bloom, or remove "
                    "it first",
                    path);
    if (faccessat(AT_FDCWD, output->directory, W_OK, AT_EACCESS) != 0)
        return fail_errno(error, "%s: cannot write in %s", path, output->directory);
    return true;
}

/* A side file of this user's own, whatever others may have planted in a shared directory. */
static int open_side_file(const char *name, struct stat *status, struct error *error)
{
    int fd = open(name, O_RDWR | O_CREAT | O_CLOEXEC | O_NOFOLLOW | O_NONBLOCK, 0600);

    if (fd < 0 || fstat(fd, status) != 0)
        error_set_errno(error, "%s", name);
    else if (!S_ISREG(status->st_mode) || status->st_uid != geteuid() || status->st_nlink > 1)
        error_set(error, "%s: is in the way, and is not this user's own file", name);
    else
        return fd;
    if (fd >= 0)
        close(fd);
    return -1;
}

static bool wait_for_lock(int fd, const struct output *output)
{
    if (flock(fd, LOCK_EX | LOCK_NB) == 0)
        return true;
    if (errno != EWOULDBLOCK)
        return false;
    notify(&output->listener, NOTICE_WAITING, .subject = output->path);
    return flock(fd, LOCK_EX) == 0;
}

/* Not a lock on the filter itself: anyone who can read that could hold it for ever. */
static bool take_lock(struct output *output, bool waits, struct error *error)
{
    char *name AUTO_FREE = side_name(output, "lock");
    struct stat held, named;

    while (output->lock_fd < 0) {
        int fd = open_side_file(name, &held, error);

        if (fd < 0)
            break;
        if (waits ? !wait_for_lock(fd, output) : flock(fd, LOCK_EX | LOCK_NB) != 0) {
            error_set_errno(error, "%s", name);
            close(fd);
            break;
        }
        /* The last holder removed its file; only the one that has the name now counts. */
        if (lstat(name, &named) == 0 && named.st_ino == held.st_ino)
            output->lock_fd = fd;
        else
            close(fd);
    }
    return output->lock_fd >= 0;
}

bool output_lock(struct output *output, struct error *error)
{
    return take_lock(output, true, error);
}

static bool open_draft(struct output *output, const char *ending, struct error *error)
{
    struct stat status;

    if (!output_lock(output, error))
        return false;
    output->draft = side_name(output, ending);
    if (!output->keep_draft)
        unlink(output->draft);
    output->fd = open_side_file(output->draft, &status, error);
    return output->fd >= 0;
}

static void drop_draft(struct output *output)
{
    if (output->fd >= 0)
        close(output->fd);
    if (output->draft && !output->keep_draft)
        unlink(output->draft);
    free(output->draft);
    output->draft = NULL;
    output->fd = -1;
}

bool output_begin(struct output *output, struct error *error)
{
    drop_draft(output);
    /* A nameless file gets its name through /proc. */
    if (access("/proc/self/fd", X_OK) == 0)
        output->fd = open(output->directory, O_TMPFILE | O_RDWR | O_CLOEXEC, 0600);
    return output->fd >= 0 || open_draft(output, "new", error);
}

bool output_resume(struct output *output, struct error *error)
{
    output->keep_draft = true;
    return open_draft(output, "part", error);
}

bool output_reserve(const struct output *output, const struct geometry *geometry,
                    struct error *error)
{
    uint64_t size = file_bytes(geometry), room = room_in(output->directory);
    struct stat status;

    if (fstat(output->fd, &status) == 0 &&
        room < size - least_of(size, (uint64_t)status.st_blocks * 512))
        return fail(error, "%s: not enough space: the filter needs %s, and %s is free",
                    output->path, BYTES(size), BYTES(room));
    if (!reserve_bytes(output->fd, size) && errno != EOPNOTSUPP)
        return fail_errno(error, "%s: cannot reserve %s", output->path, BYTES(size));
    return true;
}

bool output_write(const struct output *output, const struct block_window *window, bool is_final,
                  struct error *error)
{
    uint64_t offset = block_offset(window->geometry, window->first);

    if (!write_at(output->fd, window->bytes, window_size(window), offset))
        return fail_errno(error, "%s: cannot write", output->path);
    if (is_final)
        sync_file_range(output->fd, (off_t)offset, (off_t)window_size(window),
                        SYNC_FILE_RANGE_WRITE);
    return true;
}

static bool copy_permissions(const struct output *output)
{
    struct stat old;

    /* A new filter is readable whatever the umask: screen lockers run the module unprivileged. */
    if (stat(output->model ? output->model : output->path, &old) != 0)
        return errno == ENOENT && fchmod(output->fd, 0644) == 0;
    if (fchown(output->fd, old.st_uid, old.st_gid) != 0)
        notify(&output->listener, NOTICE_OWNER_LOST, .subject = output->path);
    return fchmod(output->fd, old.st_mode & 07777) == 0;
}

static bool name_draft(struct output *output)
{
    char self[32];

    if (output->draft)
        return true;
    snprintf(self, sizeof self, "/proc/self/fd/%d", output->fd);
    output->draft = side_name(output, "new");
    unlink(output->draft);
    return linkat(AT_FDCWD, self, AT_FDCWD, output->draft, AT_SYMLINK_FOLLOW) == 0;
}

bool sync_directory(const char *directory)
{
    int fd = open(directory, O_RDONLY | O_DIRECTORY | O_CLOEXEC);
    bool ok = fd >= 0 && fsync(fd) == 0;
    int cause = errno;

    if (fd >= 0)
        close(fd);
    errno = cause;
    return ok;
}

void output_stage(struct output *output)
{
    output->staged = side_name(output, "next");
}

bool output_publish(const struct output *output, struct error *error)
{
    char *staged AUTO_FREE = side_name(output, "next");

    return rename(staged, output->path) == 0 ||
           fail_errno(error, "%s: cannot put the new filter in place", output->path);
}

void output_discard(struct output *output)
{
    char *staged AUTO_FREE = side_name(output, "next"), *draft AUTO_FREE = side_name(output, "new");

    unlink(staged);
    if (take_lock(output, false, &(struct error){.text = ""}))
        unlink(draft);
}

bool output_commit(struct output *output, const struct header *header, struct error *error)
{
    uint8_t page[PAGE_BYTES];

    header_encode(header, page);
    /* A resumable file keeps its checkpoint in the header's place until the long sync is over. */
    if ((output->keep_draft && fsync(output->fd) != 0) ||
        !write_at(output->fd, page, sizeof page, 0) || !copy_permissions(output) ||
        fsync(output->fd) != 0)
        return fail_errno(error, "%s: cannot write", output->path);
    if (!output_lock(output, error))
        return false;
    if (!name_draft(output) ||
        rename(output->draft, output->staged ? output->staged : output->path) != 0)
        return fail_errno(error, "%s: cannot put the new filter in place", output->path);
    free(output->draft);
    output->draft = NULL;
    /* No failure, since the new filter is in force. But a crash could bring the old one back. */
    if (!output->staged && !sync_directory(output->directory))
        notify(&output->listener, NOTICE_NOT_SYNCED, .subject = output->directory,
               .detail = strerror(errno));
    return true;
}

void output_close(struct output *output)
{
    drop_draft(output);
    if (output->lock_fd >= 0) {
        char *name AUTO_FREE = side_name(output, "lock");
        unlink(name);
        close(output->lock_fd);
    }
    free(output->staged);
    free(output->path);
    free(output->directory);
}
