/* SPDX-License-Identifier: BSD-3-Clause */
/* Converting a whole list to UTF-8. Single lines of Windows-1252 are left to the parser. */
#ifndef BLOOMPW_LISTS_ENCODING_TRANSCODE_H
#define BLOOMPW_LISTS_ENCODING_TRANSCODE_H

#include "lists/input/stream.h"

/* Peeks at the stream. Names the encoding to convert it from, or NULL. `named` may be NULL. */
const char *encoding_of(struct stream *stream, const char *named);

/* Stacks a converter to UTF-8 on `stream`, which it takes over. It lets UTF-8 lines through. */
struct stream *transcode(struct stream *stream, const char *encoding);

bool encoding_is_known(const char *encoding);

#endif
