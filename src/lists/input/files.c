/* SPDX-License-Identifier: BSD-3-Clause */
#include "lists/input/files.h"

#include "lists/input/filenames.h"
#include "lists/input/unpack.h"
#include "util/memory.h"
#include "util/units.h"

#include <errno.h>
#include <stdlib.h>
#include <string.h>
#include <sys/stat.h>

/* An open archive. */
struct level {
    struct level *outer;
    struct unpacker *unpacker;
    char *path;
    char packing[sizeof((struct input_files *)NULL)->packing];
    int nesting; /* of archives and compressors */
};

static struct level *push(struct input_files *source, const char *path, int nesting)
{
    struct level *level = allocate(1, sizeof *level);

    level->outer = source->level;
    level->path = format_string("%s", path);
    level->nesting = nesting;
    memcpy(level->packing, source->packing, sizeof level->packing);
    return source->level = level;
}

static void pop(struct input_files *source)
{
    struct level *level AUTO_FREE = source->level;

    source->level = level->outer;
    unpacker_close(level->unpacker);
    free(level->path);
}

static struct stream *ignore(struct input_files *source, const char *why)
{
    struct stream *empty = stream_new(sizeof *empty, NULL, NULL, &source->error);

    source->ignored = why;
    empty->ended = true;
    return empty;
}

static uint64_t size_of(int fd)
{
    struct stat status;

    return fstat(fd, &status) == 0 ? (uint64_t)status.st_size : 0;
}

/* Returns the file inside any compression, or NULL after opening it as an archive. */
static struct stream *unwrap(struct input_files *source, struct stream *stream, int nesting)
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
            /* libarchive reads such a file by itself, and not through the stream. */
            if (packing == PACKING_INDEXED && stream->seekable_fd >= 0)
                source->bytes_read += most_of(size_of(stream->seekable_fd), head_of(stream).size) -
                                      head_of(stream).size;
            push(source, source->name, nesting)->unpacker =
                unpacker_open(stream, packing, source->temp_dir);
            return NULL;
        }
        stream = limit_expansion(decompress(stream, packing), &source->expansions[nesting - 1]);
    }
    return stream;
}

static struct stream *read_file(struct input_files *source, int fd)
{
    uint64_t *sum = source->sum && source->sum->is_wanted ? &source->sum->value : NULL;

    for (int layer = 0; layer < NESTING_MAX; layer++)
        source->expansions[layer] =
            (struct expansion){.bytes_read = &source->bytes_read, .start = source->bytes_read};
    return unwrap(source, stream_from_fd(fd, &source->bytes_read, sum, &source->error), 0);
}

static struct stream *open_path(struct input_files *source, const char *path)
{
    snprintf(source->name, sizeof source->name, "%s",
             strcmp(path, "-") == 0 ? "(standard input)" : path);
    if ((source->is_member || (source->unpack && stem_before(path, ".aff") > 0)) &&
        ignored_by_name(path))
        return ignore(source, ignored_by_name(path));

    struct opened file =
        source->is_member ? walker_open(&source->walker) : open_input(path, OPEN_FILE);

    errno = file.error_number;
    if (file.fd >= 0)
        return read_file(source, file.fd);
    if (errno == 0 && !S_ISDIR(file.status.st_mode))
        return ignore(source, "not a regular file");

    enum entering entering = errno == 0 ? walker_enter(&source->walker, path) : NOT_ENTERED;

    if (entering == ENTERED_ALREADY)
        return ignore(source, "a link to a directory above it");
    if (entering == NOT_ENTERED)
        error_set_errno(&source->error, "cannot open");
    return NULL;
}

static struct stream *next_in_directory(struct input_files *source)
{
    const char *path = walker_next(&source->walker);

    source->packing[0] = '\0';
    if (!path || errno == 0)
        return path ? open_path(source, path) : NULL;
    error_set_errno(&source->error, "cannot read");
    snprintf(source->name, sizeof source->name, "%s", path);
    return NULL;
}

static struct stream *next_in_archive(struct input_files *source, struct level *level)
{
    const char *name;

    snprintf(source->name, sizeof source->name, "%s", level->path);
    memcpy(source->packing, level->packing, sizeof source->packing);

    struct stream *member = unpacker_next(level->unpacker, &name, &source->skip_bytes);

    if (!member) {
        pop(source);
        return NULL;
    }
    snprintf(source->name, sizeof source->name, "%s/%s", level->path, name);

    const char *why = (source->why_left_out ? source->why_left_out : ignored_by_name)(name);
    struct expansion *expansion = &source->expansions[level->nesting - 1];

    if (!why)
        return unwrap(source, limit_expansion(member, expansion), level->nesting);
    stream_close(member);
    if (!expand_by(expansion, source->skip_bytes, &source->error))
        return NULL;
    return ignore(source, why);
}

struct stream *input_next(struct input_files *source)
{
    struct stream *stream = NULL;

    while (!stream && !source->error.text[0] &&
           (!source->started || source->level || source->walker.inmost)) {
        source->is_member = source->started;
        source->started = true;
        source->ignored = NULL;
        source->skip_bytes = 0;
        stream = !source->is_member ? open_path(source, source->path)
                 : source->level    ? next_in_archive(source, source->level)
                                    : next_in_directory(source);
    }
    return stream;
}

void input_close(struct input_files *source)
{
    while (source->level)
        pop(source);
    walker_close(&source->walker);
}

static enum visit add_size(void *context, const char *path, const struct stat *status,
                           struct error *error)
{
    (void)path, (void)error;
    *(uint64_t *)context += status && S_ISREG(status->st_mode) ? (uint64_t)status->st_size : 0;
    return VISIT_ON;
}

uint64_t input_size(const char *path, bool count_directories)
{
    struct stat status;

    if (strcmp(path, "-") == 0 || !look_at_input(path, &status) ||
        !(S_ISREG(status.st_mode) || S_ISDIR(status.st_mode)))
        return 0;

    uint64_t size = most_of((uint64_t)status.st_size, 1);
    if (S_ISDIR(status.st_mode) && count_directories)
        walk_files(path, add_size, &size, &(struct error){.text = ""});
    return size;
}
