/* SPDX-License-Identifier: BSD-3-Clause */
/* The passwords of a chunk into keys, whatever its format. */
#ifndef BLOOMPW_LISTS_FORMAT_ENTRIES_H
#define BLOOMPW_LISTS_FORMAT_ENTRIES_H

#include "lists/chunks.h"
#include "lists/encoding/folds.h"
#include "lists/format/typed.h"
#include "lists/tuned/tuned.h"
#include "util/tally.h"

enum { PENDING_MAX = 64 };

/* Is set in the line of a key that is not the first of its line. */
#define ANOTHER_READING (UINT32_C(1) << 31)

/* One for each thread. The owner sets the first five members, and wipes it all afterwards. */
struct parser {
    const struct list_options *options;
    sha1_kernel *sha1; /* NULL takes the portable path */
    struct key *keys;  /* room for keys_in_chunk(); lines with several readings make it grow */
    size_t key_room;
    uint32_t *key_lines; /* optional: each key's line within the chunk */

    size_t count;
    uint32_t lines; /* in the chunk, or before the line that failed */
    struct tally tally;

    const struct chunk *chunk;
    const struct list_plan *plan;
    struct row *row; /* of a table */
    struct error *error;
    size_t pending;
    size_t first_of_line; /* the count before the present line */
    struct sha1_job jobs[PENDING_MAX];
    char decoded[PASSWORD_MAX], recoded[3 * PASSWORD_MAX], word[2 * PASSWORD_MAX];
    struct text room;
    struct known_folds folds;
    struct typed_reader typed;
    struct line_converter converter;
};

/* The most keys that a chunk of this size can give, with one for each line. */
static inline size_t keys_in_chunk(size_t bytes)
{
    return bytes / 2 + 2;
}

/* Makes the line's keys, or counts why it has none. False with the parser's error. */
typedef bool line_taker(struct parser *parser, const struct line *line);

/* These two stand round the lines of a chunk. The second returns `ok`. */
struct line_cursor parser_begin(struct parser *parser, const struct chunk *chunk,
                                struct error *error);
bool parser_finish(struct parser *parser, const struct line_cursor *cursor, bool ok);

/* Hashes the passwords that wait in `jobs`. */
void parser_flush(struct parser *parser);

static inline bool parser_skip(struct parser *parser, enum fate fate)
{
    parser->tally.lines[fate]++;
    return true;
}

/* Where the first key of the present line goes. */
static inline struct key *parser_new_key(struct parser *parser)
{
    if (parser->key_lines)
        parser->key_lines[parser->count] = parser->lines;
    return &parser->keys[parser->count++];
}

/* Whether an entry with this count is kept. UINT64_MAX is none. */
enum fate fate_of_count(const struct parser *parser, uint64_t count);

/* Passes over the lines at the cursor that have nothing on them, far faster than one by one. */
void skip_blank_lines(struct parser *parser, struct line_cursor *cursor);

/* A password as it stands, or in $HEX[]. */
bool take_password(struct parser *parser, struct span text);

/* The same for one that lies in the chunk, which is faster if it is printable ASCII. */
bool take_in_place(struct parser *parser, struct span text, bool is_ascii);

/* All that a line of a typed list may mean. */
bool take_typed(struct parser *parser, struct span text);

/* An entry that the line only may mean. Whatever is wrong with it is passed over. */
void take_spare(struct parser *parser, struct span text);

/* "HASH" or "HASH:count", as the plan says. */
bool take_hash(struct parser *parser, struct span text, bool may_be_heading);

/*
 * Gives `take` the line in the file's legacy encoding, if it has one, and also as it stands. Only
 * the likelier of the two counts for the tally, or can fail.
 */
bool take_decoded(struct parser *parser, const struct line *line, line_taker *take,
                  line_taker *take_other);

#endif
