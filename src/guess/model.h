/* SPDX-License-Identifier: BSD-3-Clause */
/*
 * The shipped model: words with their costs, and tables of how languages spell. data/make.py
 * writes it, and docs/data.md has its layout. Nothing here trusts its numbers to be in range.
 */
#ifndef BLOOMPW_GUESS_MODEL_H
#define BLOOMPW_GUESS_MODEL_H

#include "guess/glyphs.h"

enum { MODEL_BYTES_MAX = 32 << 20, MODEL_TABLES_MAX = 16, MODEL_SYMBOLS = 27 };
enum { MODEL_CONTEXTS = MODEL_SYMBOLS * MODEL_SYMBOLS * MODEL_SYMBOLS };

/* A view of the file's bytes, which must outlive it. */
struct model {
    uint64_t filter_seal; /* of the filter whose entries it has too */
    uint32_t tables, rows, edges, root;
    const uint8_t *row_numbers, *row_bytes, *edge_bytes;
};

/* False if it is no model of this version. The caller sees to the checksum at its end. */
bool model_parse(struct model *model, const uint8_t *bytes, size_t size);

#endif
