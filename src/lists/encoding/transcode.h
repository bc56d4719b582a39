/* SPDX-License-Identifier: BSD-3-Clause */
/* Converting a whole list to UTF-8. Single lines of Windows-1252 are left to the parser. */
#ifndef BLOOMPW_LISTS_ENCODING_TRANSCODE_H
#define BLOOMPW_LISTS_ENCODING_TRANSCODE_H

#include "lists/input/stream.h"
#include "lists/lines.h"

/* Peeks at the stream. Names the encoding to convert it from, or NULL. `named` may be NULL. */
const char *encoding_of(struct stream *stream, const char *named);

/* Stacks a converter to UTF-8 on `stream`, which it takes over. It lets UTF-8 lines through. */
struct stream *transcode(struct stream *stream, const char *encoding);

bool encoding_is_known(const char *encoding);

/* Do more of the lines that are not ASCII read as UTF-8 than not? */
bool is_mostly_utf8(struct span text);

/* Is this valid UTF-8 too regular to be a word of another encoding that is valid by chance? */
bool is_surely_utf8(struct span line);

struct narrow_text {
    size_t start, size; /* no size if there is none; `start` is then how far that is certain */
};

/* The first stretch of UTF-8 in UTF-16. `is_last` says that nothing follows `bytes`. */
struct narrow_text find_narrow_text(struct span bytes, bool big_endian, bool is_last);

#endif
