/* SPDX-License-Identifier: BSD-3-Clause */
#include "lib/file_stamp.h"

#include <errno.h>
#include <stdlib.h>
#include <string.h>
#include <unistd.h>

struct file_stamp {
    struct file_stamp *next;
    struct stat status; /* all zero if there was nothing */
    bool was_read;      /* otherwise it is only on the way, and its contents do not matter */
    char path[];
};

/* A second change within one tick of the clock, or one second on some file systems, has the same
 * time. */
static bool is_too_recent(struct timespec changed, struct timespec now)
{
    if (changed.tv_sec != now.tv_sec)
        return changed.tv_sec == now.tv_sec + 1;
    return changed.tv_nsec == 0 || changed.tv_nsec >= now.tv_nsec;
}

static void keep(void *context, const char *path, const struct stat *status, bool is_last)
{
    struct file_stamps *stamps = context;
    struct file_stamp *stamp = stamps->first;
    size_t size = strlen(path) + 1;

    while (stamp && (strcmp(stamp->path, path) != 0 || (is_last && !stamp->was_read)))
        stamp = stamp->next;
    if (stamp)
        return;
    stamp = calloc(1, sizeof *stamp + size);
    stamps->incomplete |=
        !stamp || (status && is_last && is_too_recent(status->st_ctim, stamps->began));
    if (!stamp)
        return;
    if (status)
        stamp->status = *status;
    stamp->was_read = is_last || !status;
    stamp->next = stamps->first;
    memcpy(stamp->path, path, size);
    stamps->first = stamp;
}

struct trust stamps_begin(struct file_stamps *stamps)
{
    *stamps = (struct file_stamps){.owner = geteuid()};
    clock_gettime(CLOCK_REALTIME_COARSE, &stamps->began);
    return (struct trust){.owner = stamps->owner, .saw = keep, .context = stamps};
}

static bool is_unchanged(const struct file_stamp *stamp)
{
    const struct stat *then = &stamp->status;
    struct stat now;

    if (lstat(stamp->path, &now) != 0)
        return errno == ENOENT && then->st_mode == 0;
    if (now.st_dev != then->st_dev || now.st_ino != then->st_ino || now.st_mode != then->st_mode ||
        now.st_uid != then->st_uid)
        return false;
    /* A link that is made again may get its old number. */
    return (S_ISDIR(now.st_mode) && !stamp->was_read) ||
           (now.st_size == then->st_size && now.st_ctim.tv_sec == then->st_ctim.tv_sec &&
            now.st_ctim.tv_nsec == then->st_ctim.tv_nsec);
}

/*
 * What was read is looked at each time. The way to it can only lose its trust, which does not spoil
 * what was loaded before, so once in each tick of the clock is enough for that.
 */
bool stamps_unchanged(struct file_stamps *stamps)
{
    struct timespec now;

    clock_gettime(CLOCK_REALTIME_COARSE, &now);

    unsigned tick = (unsigned)now.tv_sec * 1000U + (unsigned)(now.tv_nsec / 1000000);
    bool thorough = tick != stamps->last_thorough;
    if (stamps->incomplete || (thorough && stamps->owner != geteuid()))
        return false;
    for (const struct file_stamp *stamp = stamps->first; stamp; stamp = stamp->next)
        if ((thorough || stamp->was_read) && !is_unchanged(stamp))
            return false;
    if (thorough)
        stamps->last_thorough = tick;
    return true;
}

void stamps_free(struct file_stamps *stamps)
{
    while (stamps->first) {
        struct file_stamp *stamp = stamps->first;

        stamps->first = stamp->next;
        free(stamp);
    }
}
