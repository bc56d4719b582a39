/* SPDX-License-Identifier: BSD-3-Clause */
#include "lists/input/stream.h"

#include "util/memory.h"
#include "util/units.h"

#include <fcntl.h>
#include <stdlib.h>
#include <string.h>
#include <sys/stat.h>
#include <unistd.h>

enum { HEAD_PADDING = 64, PIPE_BYTES = 1 << 20 };

void *stream_new(size_t size, size_t (*fill)(struct stream *, char *, size_t), struct stream *below,
                 struct error *error)
{
    struct stream *stream = allocate(1, size);

    *stream = (struct stream){.fill = fill, .below = below, .error = error, .seekable_fd = -1};
    return stream;
}

struct file_stream {
    struct stream stream;
    int fd;
    uint64_t *bytes_read, *sum;
    struct summing summing;
};

static size_t fill_from_file(struct stream *stream, char *buffer, size_t size)
{
    struct file_stream *file = (struct file_stream *)stream;
    ssize_t got = read(file->fd, buffer, size);

    if (got < 0) {
        error_set_errno(stream->error, "cannot read");
        return 0;
    }
    if (file->sum)
        summing_add(&file->summing, buffer, (size_t)got);
    *file->bytes_read += (uint64_t)got;
    return (size_t)got;
}

static void release_file(struct stream *stream)
{
    struct file_stream *file = (struct file_stream *)stream;
    char rest[HEAD_BYTES];

    while (file->sum && !stream->ended && !stream->error->text[0])
        stream->ended = fill_from_file(stream, rest, sizeof rest) == 0;
    if (file->sum)
        *file->sum = stream->error->text[0] ? 0 : summing_end(&file->summing);
    close(file->fd);
}

struct stream *stream_from_fd(int fd, uint64_t *bytes_read, uint64_t *sum, struct error *error)
{
    struct file_stream *file = stream_new(sizeof *file, fill_from_file, NULL, error);
    struct stat status;

    file->stream.release = release_file;
    file->fd = fd;
    file->bytes_read = bytes_read;
    file->sum = sum;
    /* What is read by seeking would not be in the sum. */
    if (!sum && fstat(fd, &status) == 0 && S_ISREG(status.st_mode) && lseek(fd, 0, SEEK_CUR) == 0)
        file->stream.seekable_fd = fd;
    else
        fcntl(fd, F_SETPIPE_SZ, PIPE_BYTES); /* fewer wake-ups, if it is a pipe */
    return &file->stream;
}

static size_t fill_all(struct stream *stream, char *buffer, size_t size)
{
    size_t done = 0;

    while (done < size && !stream->ended) {
        size_t got = stream->fill(stream, buffer + done, size - done);
        stream->ended = got == 0;
        done += got;
    }
    return done;
}

size_t stream_read(struct stream *stream, char *buffer, size_t size)
{
    size_t peeked = (size_t)least_of(size, stream->head_size - stream->head_used);

    if (stream->head)
        memcpy(buffer, stream->head + stream->head_used, peeked);
    stream->head_used += peeked;
    return peeked + fill_all(stream, buffer + peeked, size - peeked);
}

static void drop_head(struct stream *stream)
{
    if (stream->head)
        explicit_bzero(stream->head, stream->head_size);
    free(stream->head);
}

struct span stream_look_ahead(struct stream *stream, size_t size)
{
    if (!stream->head || (!stream->ended && stream->head_size - stream->head_used < size)) {
        char *head = reallocate(NULL, size + HEAD_PADDING, 1);

        size = stream_read(stream, head, size);
        memset(head + size, '\n', HEAD_PADDING);
        drop_head(stream);
        stream->head = head;
        stream->head_size = size;
        stream->head_used = 0;
    }
    return span_of(stream->head + stream->head_used, stream->head_size - stream->head_used);
}

void stream_close(struct stream *stream)
{
    while (stream) {
        struct stream *below = stream->below;

        if (stream->release)
            stream->release(stream);
        drop_head(stream);
        free(stream);
        stream = below;
    }
}
