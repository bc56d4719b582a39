/* SPDX-License-Identifier: BSD-3-Clause */
#include "lib/witness.h"

#include <errno.h>
#include <stdlib.h>
#include <string.h>
#include <unistd.h>

struct witness {
    struct witness *next;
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
    struct witnesses *witnesses = context;
    struct witness *witness = witnesses->first;
    size_t size = strlen(path) + 1;

    while (witness && (strcmp(witness->path, path) != 0 || (is_last && !witness->was_read)))
        witness = witness->next;
    if (witness)
        return;
    witness = calloc(1, sizeof *witness + size);
    witnesses->incomplete |=
        !witness || (status && is_last && is_too_recent(status->st_ctim, witnesses->began));
    if (!witness)
        return;
    if (status)
        witness->status = *status;
    witness->was_read = is_last || !status;
    witness->next = witnesses->first;
    memcpy(witness->path, path, size);
    witnesses->first = witness;
}

struct trust witnesses_begin(struct witnesses *witnesses)
{
    *witnesses = (struct witnesses){.owner = geteuid()};
    clock_gettime(CLOCK_REALTIME_COARSE, &witnesses->began);
    return (struct trust){.owner = witnesses->owner, .saw = keep, .context = witnesses};
}

static bool is_unchanged(const struct witness *witness)
{
    const struct stat *then = &witness->status;
    struct stat now;

    if (lstat(witness->path, &now) != 0)
        return errno == ENOENT && then->st_mode == 0;
    if (now.st_dev != then->st_dev || now.st_ino != then->st_ino || now.st_mode != then->st_mode ||
        now.st_uid != then->st_uid)
        return false;
    /* A link that is made again may get its old number. */
    return (S_ISDIR(now.st_mode) && !witness->was_read) ||
           (now.st_size == then->st_size && now.st_ctim.tv_sec == then->st_ctim.tv_sec &&
            now.st_ctim.tv_nsec == then->st_ctim.tv_nsec);
}

/*
 * What was read is looked at each time. The way to it can only lose its trust, which does not spoil
 * what was loaded before, so once in each tick of the clock is enough for that.
 */
bool witnesses_unchanged(struct witnesses *witnesses)
{
    struct timespec now;

    clock_gettime(CLOCK_REALTIME_COARSE, &now);

    unsigned tick = (unsigned)now.tv_sec * 1000U + (unsigned)(now.tv_nsec / 1000000);
    bool thorough = tick != witnesses->last_thorough;
    if (witnesses->incomplete || (thorough && witnesses->owner != geteuid()))
        return false;
    for (const struct witness *witness = witnesses->first; witness; witness = witness->next)
        if ((thorough || witness->was_read) && !is_unchanged(witness))
            return false;
    if (thorough)
        witnesses->last_thorough = tick;
    return true;
}

void witnesses_free(struct witnesses *witnesses)
{
    while (witnesses->first) {
        struct witness *witness = witnesses->first;

        witnesses->first = witness->next;
        free(witness);
    }
}
