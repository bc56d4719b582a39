/* SPDX-License-Identifier: BSD-3-Clause */
/* A chunk's lines into keys. */
#ifndef BLOOMPW_LISTS_FORMAT_PARSE_H
#define BLOOMPW_LISTS_FORMAT_PARSE_H

#include "lists/chunks.h"
#include "lists/encoding/folds.h"
#include "lists/encoding/windows1252.h"
#include "lists/format/table.h"
#include "lists/format/typed.h"
#include "lists/tally.h"
#include "lists/tuned/tuned.h"

enum { PENDING_MAX = 64 };

/* One for each thread. The owner sets the first five members, and wipes it all afterwards. */
struct parser {
    const struct list_options *options;
    sha1_kernel *sha1; /* NULL takes the portable path */
    struct key *keys;  /* room for keys_in_chunk(); a typed list makes it grow */
    size_t key_room;
    uint32_t *key_lines; /* optional: each key's line within the chunk */

    size_t count;
    uint32_t lines; /* in the chunk, or before the line that failed */
    struct tally tally;
    struct legacy_lines legacy;

    const struct list_plan *plan;
    bool starts_file; /* the chunk does */
    struct error *error;
    size_t pending, first_of_line;
    struct sha1_job jobs[PENDING_MAX];
    char decoded[PASSWORD_MAX], recoded[3 * PASSWORD_MAX], word[2 * PASSWORD_MAX];
    struct text room;
    struct known_folds folds;
    struct typed_reader typed;
};

/* The most keys that a chunk of this size can give, unless it is read as typed. */
static inline size_t keys_in_chunk(size_t bytes)
{
    return bytes / 2 + 2;
}

/* For the table of formats. */
line_taker take_plain, take_counted, take_word, take_hash_line;
quick_taker take_usual_passwords, take_usual_hashes;

/* For every format but tables. Chunks may be parsed in any order. */
bool parse_chunk(struct parser *parser, const struct chunk *chunk, struct error *error);

/* A table's chunks come in order, with the same `row`. `first_line` counts from 0. */
bool parse_table_chunk(struct parser *parser, const struct chunk *chunk, struct row *row,
                       uint64_t first_line, struct error *error);

#endif
