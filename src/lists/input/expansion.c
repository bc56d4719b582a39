/* SPDX-License-Identifier: BSD-3-Clause */
#include "lists/input/expansion.h"

#include "util/units.h"

/* Leaks pack to about a third, and lists that a program has counted out to about a hundredth. */
enum { RATIO_MAX = 1000 };
#define ALWAYS_ALLOWED (32 * MIB)

struct limited {
    struct stream stream;
    struct expansion *expansion;
};

bool expand_by(struct expansion *expansion, uint64_t size, struct error *error)
{
    uint64_t allowed = ALWAYS_ALLOWED + RATIO_MAX * (*expansion->bytes_read - expansion->start);

    if (size > allowed - expansion->unpacked)
        return fail(error,
                    "unpacks to more than %s times its size, which is the limit; if it is a real "
                    "list, unpack it first",
                    WITH_COMMAS(RATIO_MAX));
    expansion->unpacked += size;
    return true;
}

static size_t fill_limited(struct stream *stream, char *buffer, size_t size)
{
    size_t got = stream_read(stream->below, buffer, size);

    return expand_by(((struct limited *)stream)->expansion, got, stream->error) ? got : 0;
}

struct stream *limit_expansion(struct stream *unpacked, struct expansion *expansion)
{
    struct limited *limited = stream_new(sizeof *limited, fill_limited, unpacked, unpacked->error);

    limited->expansion = expansion;
    return &limited->stream;
}
