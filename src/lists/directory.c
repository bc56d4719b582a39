/* SPDX-License-Identifier: BSD-3-Clause */
#include "lists/directory.h"

#include <dirent.h>
#include <errno.h>
#include <fcntl.h>
#include <stdlib.h>
#include <string.h>
#include <unistd.h>

/* Each pass over the directory picks the next names, at least this many of them. */
enum { BATCH = 1 << 14 };

struct directory {
    DIR *listing;
    char **names;
    size_t count, next;
    bool more; /* some names did not fit in this batch */
};

static int compare_names(const void *a, const void *b)
{
    return strcmp(*(char *const *)a, *(char *const *)b);
}

static void keep_first(struct directory *directory, size_t count)
{
    while (directory->count > count)
        free(directory->names[--directory->count]);
}

static bool read_batch(struct directory *directory)
{
    char *after =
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
    free(after);
    qsort(directory->names, directory->count, sizeof(char *), compare_names);
    directory->more = before != NULL;
    directory->next = 0;
    errno = cause;
    return cause == 0;
}

struct directory *directory_open(int fd)
{
    DIR *listing = fdopendir(fd);

    if (!listing) {
        close(fd);
        return NULL;
    }
    struct directory *directory = allocate(1, sizeof *directory);
    *directory = (struct directory){.listing = listing,
                                    .names = reallocate(NULL, 2 * (size_t)BATCH, sizeof(char *)),
                                    .more = true};
    return directory;
}

const char *directory_next(struct directory *directory)
{
    errno = 0;
    if (directory->next == directory->count && directory->more && !read_batch(directory))
        return NULL;
    return directory->next < directory->count ? directory->names[directory->next++] : NULL;
}

void directory_close(struct directory *directory)
{
    keep_first(directory, 0);
    closedir(directory->listing);
    free(directory->names);
    free(directory);
}

struct walked {
    struct walked *outer;
    struct directory *directory;
    char *path;
    struct stat status;
};

/* Enters the directory, unless it is being walked already. False, with errno, on failure. */
static bool descend(struct walked **inmost, const char *path)
{
    struct walked level = {.outer = *inmost};

    if (stat(path, &level.status) != 0)
        return false;
    for (const struct walked *outer = *inmost; outer; outer = outer->outer)
        if (outer->status.st_dev == level.status.st_dev &&
            outer->status.st_ino == level.status.st_ino)
            return true;

    int fd = open(path, O_RDONLY | O_DIRECTORY | O_CLOEXEC);
    if (fd < 0 || !(level.directory = directory_open(fd)))
        return false;
    level.path = format_string("%s", path);
    *inmost = memcpy(allocate(1, sizeof level), &level, sizeof level);
    return true;
}

bool walk_files(const char *path, visitor *visit, void *context, struct error *error)
{
    struct walked *level = NULL;
    bool ok = descend(&level, path) || fail_errno(error, "%s", path);

    while (level) {
        const char *name = ok ? directory_next(level->directory) : NULL;
        struct stat status;

        if (!name) {
            struct walked *outer = level->outer;

            ok = ok && (errno == 0 || visit(context, level->path, NULL, error) != VISIT_FAILED);
            directory_close(level->directory);
            free(level->path);
            free(level);
            level = outer;
        } else if (name[0] != '.') {
            char *inner = format_string("%s/%s", level->path, name);
            bool exists = stat(inner, &status) == 0;
            enum visit next = visit(context, inner, exists ? &status : NULL, error);

            if (exists && next == VISIT_ON && S_ISDIR(status.st_mode) && !descend(&level, inner))
                next = visit(context, inner, NULL, error);
            ok = next != VISIT_FAILED;
            free(inner);
        }
    }
    return ok;
}
