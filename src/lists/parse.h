/* SPDX-License-Identifier: BSD-3-Clause */
/* A chunk's lines into keys. */
#ifndef BLOOMPW_LISTS_PARSE_H
#define BLOOMPW_LISTS_PARSE_H

#include "lists/chunks.h"
#include "lists/forms/table.h"
#include "lists/legacy.h"
#include "lists/readings.h"
#include "lists/tally.h"
#include "lists/tuned/tuned.h"

enum { PENDING_MAX = 64 };

/* One for each thread. The owner sets the first four members, and wipes it all afterwards. */
struct parser {
    const struct list_options *options;
    sha1_kernel *sha1;   /* NULL takes the portable path */
    struct key *keys;    /* room for keys_in_chunk() */
    uint32_t *key_lines; /* optional: each key's line within the chunk */

    size_t count;
    uint32_t lines; /* in the chunk, or before the line that failed */
    struct tally tally;
    struct legacy_lines legacy;

    const struct form *form;
    struct error *error;
    size_t pending, first_of_line;
    struct sha1_job jobs[PENDING_MAX];
    char decoded[PASSWORD_MAX], recoded[3 * PASSWORD_MAX], word[2 * PASSWORD_MAX];
    struct text room;
};

/* The most keys that a chunk of this size can give. */
static inline size_t keys_in_chunk(size_t bytes, const struct list_options *options)
{
    return bytes / 2 + 2 + (options->for_update ? (size_t)HEAD_BYTES * READINGS_PER_BYTE : 0);
}

/* For every format but tables. Chunks may be parsed in any order. */
bool parse_chunk(struct parser *parser, const struct chunk *chunk, struct error *error);

/* A table's chunks come in order, with the same `row`. `first_line` counts from 0. */
bool parse_table_chunk(struct parser *parser, const struct chunk *chunk, struct row *row,
                       uint64_t first_line, struct error *error);

#endif
