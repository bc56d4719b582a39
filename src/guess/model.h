/* SPDX-License-Identifier: BSD-3-Clause */
/*
 * The shipped model: a graph of words and phrases with their costs. data/make.py writes it, and
 * docs/data.md has its layout. Nothing here trusts its numbers to be in range.
 */
#ifndef BLOOMPW_GUESS_MODEL_H
#define BLOOMPW_GUESS_MODEL_H

#include "guess/matcher.h"

enum { MODEL_BYTES_MAX = 32 << 20, REVERSED_MAX = 16 };

/* An edge is a byte, whether it is its node's last, and its target. The byte 0 ends a word. */
enum { EDGE_IS_LAST = 1 << 8, EDGE_TARGET_SHIFT = 9 };

/* A view of the file's bytes, which must outlive it. */
struct model {
    uint64_t filter_seal; /* of the filter whose entries it has too */
    uint32_t edges, root;
    const uint8_t *edge_bytes;
    uint32_t after_root[128]; /* for ASCII: every search begins there, among many edges */
};

/* False if it is no model of this version. The caller sees to the checksum at its end. */
bool model_parse(struct model *model, const uint8_t *bytes, size_t size);

/* Offers the words that begin at glyph `first`, or, read backwards, those that end with it. */
void find_model_words(const struct model *model, struct search search, int first);

#endif
