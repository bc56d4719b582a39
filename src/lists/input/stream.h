/* SPDX-License-Identifier: BSD-3-Clause */
/* A sequence of bytes that can be peeked at: a file, or a decoder stacked on another stream. */
#ifndef BLOOMPW_LISTS_INPUT_STREAM_H
#define BLOOMPW_LISTS_INPUT_STREAM_H

#include "lists/input/input_sum.h"
#include "lists/span.h"
#include "util/report.h"

#include <stdint.h>

/* How much of a file tells its format. A fuzzer's short inputs must get past it too. */
#ifdef FUZZING_BUILD_MODE_UNSAFE_FOR_PRODUCTION
enum { HEAD_BYTES = 1 << 9 };
#else
enum { HEAD_BYTES = 1 << 16 };
#endif

struct stream {
    /* Gives at least one byte, or none at the end and after recording an error. */
    size_t (*fill)(struct stream *stream, char *buffer, size_t size);
    void (*release)(struct stream *stream);
    struct stream *below; /* owned */
    struct error *error;  /* shared by the whole stack; the reader adds the file and the line */
    int seekable_fd;      /* -1 unless this is a whole regular file */
    bool ended;
    char *head;
    size_t head_size, head_used;
};

/* Makes a zeroed object of `size` bytes whose first member is a stream. */
void *stream_new(size_t size, size_t (*fill)(struct stream *, char *, size_t), struct stream *below,
                 struct error *error);

/*
 * Takes over `fd`. Adds what it reads to `*bytes_read`. If `sum` is not NULL, closing the stream
 * reads what is left, and stores the checksum of all the bytes there.
 */
struct stream *stream_from_fd(int fd, uint64_t *bytes_read, uint64_t *sum, struct error *error);

/* Gives `size` bytes, or fewer at the end or on an error. */
size_t stream_read(struct stream *stream, char *buffer, size_t size);

/*
 * The next `size` bytes or more, without using them up; fewer at the end. They are followed by 64
 * line feeds, and last until the next call.
 */
struct span stream_look_ahead(struct stream *stream, size_t size);

/* Before any read: what tells the file's format. */
static inline struct span head_of(struct stream *stream)
{
    struct span head = stream_look_ahead(stream, HEAD_BYTES);

    return span_of(head.bytes, head.size < HEAD_BYTES ? head.size : HEAD_BYTES);
}

/* Closes the whole stack, and wipes what it peeked at. */
void stream_close(struct stream *stream);

#endif
