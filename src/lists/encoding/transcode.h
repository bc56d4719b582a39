/* SPDX-License-Identifier: BSD-3-Clause */
/*
 * Converting a whole list or export to UTF-8, from an encoding whose lines cannot be found without
 * that, such as UTF-16. legacy.h converts the others, a line at a time.
 */
#ifndef BLOOMPW_LISTS_ENCODING_TRANSCODE_H
#define BLOOMPW_LISTS_ENCODING_TRANSCODE_H

#include "lists/input/stream.h"

/* Peeks at the stream. Names the encoding to convert it from, or NULL. `named` may be NULL. */
const char *wide_encoding_of(struct stream *stream, const char *named);

/*
 * Stacks a converter on `stream`, which it takes over. Narrow text that was joined to UTF-16 comes
 * through as it stands, between byte-order marks. Closing the stream wipes all its buffers.
 */
struct stream *transcode(struct stream *stream, const char *encoding);

bool encoding_is_known(const char *encoding);

/* Does ASCII mean itself in this encoding, wherever it begins a line? */
bool encoding_extends_ascii(const char *encoding);

#endif
