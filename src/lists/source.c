/* SPDX-License-Identifier: BSD-3-Clause */
#include "lists/source.h"

#include "lists/directory.h"
#include "lists/names.h"
#include "lists/unpack.h"
#include "util/system.h"
#include "util/units.h"

#include <errno.h>
#include <fcntl.h>
#include <stdlib.h>
#include <string.h>
#include <sys/stat.h>
#include <unistd.h>

enum { NESTING_MAX = 6 };

/* An open directory or archive. */
struct level {
    struct level *outer;
    struct directory *directory;
    struct unpacker *unpacker;
    char *path;
    char packing[sizeof((struct source *)NULL)->packing];
    int nesting; /* of archives and compressors */
    struct stat status;
};

static struct level *push(struct source *source, const char *path, int nesting)
{
    struct level *level = allocate(1, sizeof *level);

    level->outer = source->level;
    level->path = format_string("%s", path);
    level->nesting = nesting;
    memcpy(level->packing, source->packing, sizeof level->packing);
    return source->level = level;
}

static void pop(struct source *source)
{
    struct level *level = source->level;

    source->level = level->outer;
    if (level->directory)
        directory_close(level->directory);
    if (level->unpacker)
        unpacker_close(level->unpacker);
    free(level->path);
    free(level);
}

static struct stream *ignore(struct source *source, const char *why)
{
    struct stream *empty = stream_new(sizeof *empty, NULL, NULL, &source->error);

    source->ignored = why;
    empty->ended = true;
    return empty;
}

/* Returns the file inside any compression, or NULL after opening it as an archive. */
static struct stream *unwrap(struct source *source, struct stream *stream, int nesting)
{
    const char *format;

    for (enum packing packing; source->unpack && (packing = packing_of(stream, &format));) {
        size_t used = strlen(source->packing);

        if (packing == PACKING_INDEXED && is_named_like_document(source->name))
            break;
        if (++nesting > NESTING_MAX) {
            error_set(&source->error, "archives are nested more than %d deep", NESTING_MAX);
            break;
        }
        snprintf(source->packing + used, sizeof source->packing - used, "%s, ", format);
        if (packing == PACKING_TAR || packing == PACKING_INDEXED) {
            push(source, source->name, nesting)->unpacker =
                unpacker_open(stream, packing, source->temp_dir);
            return NULL;
        }
        stream = decompress(stream, packing);
    }
    return stream;
}

static bool is_open_already(const struct source *source, const struct stat *status)
{
    for (const struct level *level = source->level; level; level = level->outer)
        if (level->status.st_dev == status->st_dev && level->status.st_ino == status->st_ino)
            return true;
    return false;
}

static struct stream *open_path(struct source *source, const char *path)
{
    bool is_stdin = !source->level && strcmp(path, "-") == 0;
    struct stat status;

    snprintf(source->name, sizeof source->name, "%s", is_stdin ? "(standard input)" : path);
    if ((source->level || (source->unpack && stem_before(path, ".aff") > 0)) &&
        ignored_by_name(path))
        return ignore(source, ignored_by_name(path));
    if ((is_stdin ? fstat(STDIN_FILENO, &status) : stat(path, &status)) != 0) {
        error_set_errno(&source->error, "cannot open");
        return NULL;
    }
    if (source->level && !S_ISREG(status.st_mode) && !S_ISDIR(status.st_mode))
        return ignore(source, "not a regular file");
    if (is_open_already(source, &status))
        return ignore(source, "a link to a directory above it");

    int fd = is_stdin ? dup(STDIN_FILENO) : open(path, O_RDONLY | O_CLOEXEC | O_NOCTTY);
    if (fd >= 0 && !S_ISDIR(status.st_mode))
        return unwrap(source, stream_from_fd(fd, &source->bytes_read, &source->error), 0);

    struct directory *directory = fd >= 0 ? directory_open(fd) : NULL;
    if (directory) {
        push(source, path, 0)->directory = directory;
        source->level->status = status;
    } else {
        error_set_errno(&source->error, "cannot open");
    }
    return NULL;
}

static struct stream *next_in_directory(struct source *source, struct level *level)
{
    const char *name = directory_next(level->directory);

    if (!name) {
        if (errno != 0)
            error_set_errno(&source->error, "cannot read");
        pop(source);
        return NULL;
    }
    char *path = format_string("%s%s%s", level->path, base_name(level->path)[0] ? "/" : "", name);
    struct stream *stream = open_path(source, path);
    free(path);
    return stream;
}

static struct stream *next_in_archive(struct source *source, struct level *level)
{
    const char *name;
    struct stream *member = unpacker_next(level->unpacker, &name, &source->skip_bytes);

    if (!member) {
        pop(source);
        return NULL;
    }
    snprintf(source->name, sizeof source->name, "%s/%s", level->path, name);

    const char *why = source->for_update ? left_out_of_update(name) : ignored_by_name(name);
    if (!why)
        return unwrap(source, member, level->nesting);
    stream_close(member);
    return ignore(source, why);
}

struct stream *source_next(struct source *source)
{
    struct stream *stream = NULL;

    while (!stream && !source->error.text[0] && (!source->started || source->level)) {
        struct level *level = source->level;

        source->is_member = level != NULL;
        source->ignored = NULL;
        source->skip_bytes = 0;
        if (!level) {
            source->started = true;
            stream = open_path(source, source->path);
            continue;
        }
        snprintf(source->name, sizeof source->name, "%s", level->path);
        memcpy(source->packing, level->packing, sizeof source->packing);
        stream =
            level->directory ? next_in_directory(source, level) : next_in_archive(source, level);
    }
    return stream;
}

void source_close(struct source *source)
{
    while (source->level)
        pop(source);
}

static enum visit add_size(void *context, const char *path, const struct stat *status,
                           struct error *error)
{
    (void)path, (void)error;
    *(uint64_t *)context += status && S_ISREG(status->st_mode) ? (uint64_t)status->st_size : 0;
    return VISIT_ON;
}

uint64_t source_size(const char *path, bool count_directories)
{
    struct stat status;

    if (strcmp(path, "-") == 0 || stat(path, &status) != 0 ||
        !(S_ISREG(status.st_mode) || S_ISDIR(status.st_mode)))
        return 0;

    uint64_t size = most_of((uint64_t)status.st_size, 1);
    if (S_ISDIR(status.st_mode) && count_directories)
        walk_files(path, add_size, &size, &(struct error){.text = ""});
    return size;
}
