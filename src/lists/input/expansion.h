/* SPDX-License-Identifier: BSD-3-Clause */
/* The limit on how much a packed file may unpack to, so that a tiny one cannot fill a disk. */
#ifndef BLOOMPW_LISTS_INPUT_EXPANSION_H
#define BLOOMPW_LISTS_INPUT_EXPANSION_H

#include "lists/input/stream.h"

/* One layer of packing, with all its members. Each layer is held against the file itself. */
struct expansion {
    const uint64_t *bytes_read; /* of the file, on top of `start` */
    uint64_t start, unpacked;
};

/* False if that passes the limit. */
bool expand_by(struct expansion *expansion, uint64_t size, struct error *error);

/* Stacks a stream on `unpacked`, which it takes over, and ends it with an error at the limit. */
struct stream *limit_expansion(struct stream *unpacked, struct expansion *expansion);

#endif
