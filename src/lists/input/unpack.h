/* SPDX-License-Identifier: BSD-3-Clause */
/* Compressed files and archives. */
#ifndef BLOOMPW_LISTS_INPUT_UNPACK_H
#define BLOOMPW_LISTS_INPUT_UNPACK_H

#include "lists/input/stream.h"

enum packing { PACKING_NONE, PACKING_GZIP, PACKING_COMPRESSED, PACKING_TAR, PACKING_INDEXED };

/* Peeks at the stream. `*name` becomes the format's name, such as "xz". */
enum packing packing_of(struct stream *stream, const char **name);

/* Stacks a decompressor on `stream`, which it takes over. */
struct stream *decompress(struct stream *stream, enum packing packing);

struct unpacker;

/*
 * Takes over `stream`. zip and 7z have their index at the end, so from a pipe they are first copied
 * to an unlinked file in `temp_dir`. An error shows at the first unpacker_next().
 */
struct unpacker *unpacker_open(struct stream *stream, enum packing packing, const char *temp_dir);

/*
 * The next regular member, or NULL at the end or on an error. `*name` lasts until the next call,
 * and the stream is closed before it.
 */
struct stream *unpacker_next(struct unpacker *unpacker, const char **name, uint64_t *size);

void unpacker_close(struct unpacker *unpacker);

#endif
