/* SPDX-License-Identifier: BSD-3-Clause */
#include "lists/input/directory.h"

#include "util/confined/requests.h"
#include "util/memory.h"
#include "util/system.h"

#include <dirent.h>
#include <errno.h>
#include <fcntl.h>
#include <stdlib.h>
#include <string.h>
#include <unistd.h>

/* Each pass over the directory picks the next names, at least this many of them. */
enum { BATCH = 1 << 14 };

struct walked {
    struct walked *outer;
    char *path;
    struct stat status;
    DIR *listing;
    char **names;
    size_t count, next;
    bool more; /* some names did not fit in this batch */
};

static int compare_names(const void *a, const void *b)
{
    return strcmp(*(char *const *)a, *(char *const *)b);
}

static void keep_first(struct walked *directory, size_t count)
{
    while (directory->count > count)
        free(directory->names[--directory->count]);
}

static bool read_batch(struct walked *directory)
{
    char *after AUTO_FREE =
        format_string("%s", directory->count ? directory->names[directory->count - 1] : "");
    const char *before = NULL;
    const struct dirent *entry;

    keep_first(directory, 0);
    rewinddir(directory->listing);
    for (errno = 0; (entry = readdir(directory->listing)); errno = 0) {
        const char *name = entry->d_name;

        if (strcmp(name, after) <= 0 || (before && strcmp(name, before) > 0) ||
            strcmp(name, ".") == 0 || strcmp(name, "..") == 0)
            continue;
        directory->names[directory->count++] = format_string("%s", name);
        if (directory->count == 2 * (size_t)BATCH) {
            qsort(directory->names, directory->count, sizeof(char *), compare_names);
            keep_first(directory, BATCH);
            before = directory->names[BATCH - 1];
        }
    }
    int cause = errno;
    qsort(directory->names, directory->count, sizeof(char *), compare_names);
    directory->more = before != NULL;
    directory->next = 0;
    errno = cause;
    return cause == 0;
}

static void leave(struct walker *walker)
{
    struct walked *level AUTO_FREE = walker->inmost;

    walker->inmost = level->outer;
    keep_first(level, 0);
    closedir(level->listing);
    free(level->names);
    free(level->path);
}

enum entering walker_enter(struct walker *walker, const char *path)
{
    struct opened directory = open_input(path, OPEN_DIRECTORY);
    struct walked level = {.outer = walker->inmost, .status = directory.status, .more = true};

    if (directory.fd < 0) {
        errno = directory.error_number ? directory.error_number : ENOTDIR;
        return NOT_ENTERED;
    }
    if (!(level.listing = fdopendir(directory.fd))) {
        close(directory.fd);
        return NOT_ENTERED;
    }
    for (const struct walked *outer = level.outer; outer; outer = outer->outer) {
        if (outer->status.st_dev == level.status.st_dev &&
            outer->status.st_ino == level.status.st_ino) {
            closedir(level.listing);
            return ENTERED_ALREADY;
        }
    }
    level.path = format_string("%s", path);
    level.names = reallocate(NULL, 2 * (size_t)BATCH, sizeof(char *));
    walker->inmost = memcpy(allocate(1, sizeof level), &level, sizeof level);
    return ENTERED;
}

const char *walker_next(struct walker *walker)
{
    free(walker->path);
    walker->path = NULL;
    for (struct walked *level; (level = walker->inmost); leave(walker)) {
        int cause = level->next == level->count && level->more && !read_batch(level) ? errno : 0;

        if (cause != 0) {
            walker->path = format_string("%s", level->path);
            leave(walker);
        } else if (level->next < level->count) {
            walker->path =
                format_string("%s%s%s", level->path, base_name(level->path)[0] ? "/" : "",
                              level->names[level->next++]);
        }
        errno = cause;
        if (walker->path)
            break;
    }
    return walker->path;
}

struct opened walker_open(const struct walker *walker)
{
    const struct walked *level = walker->inmost;

    return open_member(walker->path, level->names + level->next, level->count - level->next);
}

void walker_close(struct walker *walker)
{
    while (walker->inmost)
        leave(walker);
    free(walker->path);
    walker->path = NULL;
}

bool walk_files(const char *path, visitor *visit, void *context, struct error *error)
{
    struct walker walker AUTO(walker_close) = {.inmost = NULL};
    bool ok = walker_enter(&walker, path) == ENTERED || fail_errno(error, "%s", path);

    while (ok && (path = walker_next(&walker))) {
        struct stat status;

        if (errno == 0 && base_name(path)[0] == '.')
            continue;

        bool exists = errno == 0 && look_at_input(path, &status);
        enum visit next = visit(context, path, exists ? &status : NULL, error);
        if (exists && next == VISIT_ON && S_ISDIR(status.st_mode) &&
            walker_enter(&walker, path) == NOT_ENTERED)
            next = visit(context, path, NULL, error);
        ok = next != VISIT_FAILED;
    }
    return ok;
}
