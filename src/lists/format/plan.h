/* SPDX-License-Identifier: BSD-3-Clause */
/* What the user said about the inputs, and the plan by which one file is read. */
#ifndef BLOOMPW_LISTS_FORMAT_PLAN_H
#define BLOOMPW_LISTS_FORMAT_PLAN_H

#include "filter/key.h"
#include "lists/encoding/legacy.h"
#include "lists/format/formats.h"
#include "lists/lines.h"
#include "util/notice.h"

enum { PREFIX_DIGITS = 5, PREFIX_BITS = 4 * PREFIX_DIGITS, PREFIXES = 1 << PREFIX_BITS };

struct list_options {
    enum list_format format;
    enum key_kind kind; /* KEY_UNKNOWN lets the lists and `case_sensitive` decide */
    const char *encoding;
    const char *column, *count_column; /* a name, or a number from 1; see table.h */
    char separator;                    /* of the columns; ' ' is any blanks, and 0 finds it */
    bool no_quotes;
    bool case_sensitive;
    bool literal;             /* queries: no archives, comments or $HEX[], and no guesses */
    bool takes_only_headings; /* of a list of hashes: the words above it, and not the hashes */
    bool needs_passwords;     /* so a list of hashes is an error */
    bool passes_over_members; /* of an archive that are no lists: a notice, and not an error */
    struct listener listener;
    struct input_sum *sums; /* optional, for each input */
    bool may_be_typed;      /* by hand, so that all that a line may mean is kept; see typed.h */
    bool is_verifying;      /* of a typed line, only the whole is wanted */
    const char *(*why_left_out)(const char *member); /* of an archive; NULL for the usual rule */
    uint64_t min_count;
    const char *temp_dir;
    /* Optional, with one thread: is shown each entry that is kept. */
    void (*on_password)(void *context, struct span password, bool is_first_of_line);
    void *context;
};

enum column_reach { ONE_FIELD, REST_OF_LINE, LAST_FIELD };

struct table_layout {
    char delimiter; /* ' ' stands for any run of blanks */
    bool quotes;
    enum column_reach reach;
    size_t fields, column;
    size_t count_column;    /* SIZE_MAX if there is none */
    uint32_t heading_lines; /* the title and the header */
    enum key_kind hashes;   /* what the column holds, unless it is passwords */
};

struct list_plan {
    char packing[48];               /* such as "gzip, tar, " */
    char wide[ENCODING_NAME_BYTES]; /* the encoding that the whole file is converted from, or "" */
    struct legacy legacy;
    enum list_format format;
    enum key_kind kind;
    bool guessed;
    bool is_typed; /* each line gives its readings too; see typed.h */
    bool is_pot_file;
    bool has_umlaut_notation; /* a dictionary writes a" for its umlaut, and sS for its sharp s */
    char prefix[PREFIX_DIGITS + 1]; /* a range file's name; otherwise "" */
    uint32_t heading_lines;         /* above a list of hashes */
    bool has_heading_words;         /* not all of those are comments */
    bool is_heading;                /* only those are read */
    bool has_hash_rows;             /* see parse_hash_row() */
    struct table_layout table;
    const char *doubt; /* what else the file may be, for a warning; or NULL */
};

/* On each line of a list of hashes. */
static inline size_t hash_digits(const struct list_plan *plan)
{
    return (plan->kind == KEY_SHA1 ? 40U : 32U) - (plan->prefix[0] ? PREFIX_DIGITS : 0);
}

static inline bool key_equal(struct key a, struct key b)
{
    return a.high == b.high && a.low == b.low;
}

static inline bool key_less(struct key a, struct key b)
{
    return a.high < b.high || (a.high == b.high && a.low < b.low);
}

#endif
