/* SPDX-License-Identifier: BSD-3-Clause */
/* What the user said about the inputs, and the plan by which one file is read. */
#ifndef BLOOMPW_LISTS_FORMAT_PLAN_H
#define BLOOMPW_LISTS_FORMAT_PLAN_H

#include "filter/key.h"
#include "lists/lines.h"

enum list_format {
    FORMAT_AUTO,
    FORMAT_PLAIN,
    FORMAT_COUNT_FIRST,
    FORMAT_COUNT_LAST,
    FORMAT_SHA1,
    FORMAT_NTLM,
    FORMAT_DICTIONARY,
    FORMAT_TABLE, /* the last, and the only one that --format cannot name */
};

extern const struct format_names {
    const char *name, *description;
} list_formats[];

enum { PREFIX_DIGITS = 5, PREFIX_BITS = 4 * PREFIX_DIGITS, PREFIXES = 1 << PREFIX_BITS };

struct list_options {
    enum list_format format;
    enum key_kind kind; /* KEY_UNKNOWN lets the lists and `case_sensitive` decide */
    const char *encoding;
    const char *column, *count_column; /* a name, or a number from 1; see table.h */
    char separator;                    /* of the columns; ' ' is any blanks, and 0 finds it */
    bool no_quotes;
    bool case_sensitive;
    bool literal;                   /* queries: no archives, comments or $HEX[], and no guesses */
    bool quiet;                     /* nothing is reported */
    bool portable;                  /* leave the processor's special instructions alone */
    bool no_tallies;                /* only warnings are reported */
    const struct known_list *known; /* optional, for each input */
    size_t typed_bytes_max;         /* a list up to this size may be typed by hand; see typed.h */
    const char *(*why_left_out)(const char *member); /* of an archive; NULL for the usual rule */
    uint64_t min_count;
    const char *temp_dir;
    /* Optional, with one thread and `portable`: is shown each entry that is kept. */
    void (*on_password)(void *context, struct span password, bool is_first_of_line);
    /* Optional: is told of a member of an archive that is no list. The others are then read. */
    void (*on_unreadable)(void *context, const char *name, const char *cause);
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
    uint64_t probed;   /* a checksum of the name and the beginning that it was made from */
    char encoding[64]; /* to convert from; "" for UTF-8 */
    enum list_format format;
    enum key_kind kind;
    bool guessed;
    bool is_typed; /* each line gives its readings too; see typed.h */
    bool is_too_long_to_be_typed;
    bool is_pot_file;
    bool has_umlaut_notation; /* a dictionary writes a" for its umlaut, and sS for its sharp s */
    char prefix[PREFIX_DIGITS + 1]; /* a range file's name; otherwise "" */
    uint32_t heading_lines;         /* above a list of hashes */
    bool has_hash_rows;             /* see parse_hash_row() */
    struct table_layout table;
    char description[160];
    const char *doubt; /* what else the file may be, for a warning; or NULL */
};

/* What the caller has learnt of an input before. */
struct known_list {
    bool is_reported;             /* and is not reported again */
    const struct list_plan *plan; /* NULL, or one of its files' plans, under the same options */
};

static inline bool is_hashed(enum list_format format)
{
    return format == FORMAT_SHA1 || format == FORMAT_NTLM;
}

/* Splits "  12 password" or "password 12". False if the line has no such count. */
bool split_count(struct span line, enum list_format format, struct span *password, uint64_t *count);

/* As parse_hash_line(), for a row such as "HASH",12: with quotes, and with any usual separator. */
bool parse_hash_row(struct span line, enum key_kind kind, struct key *key, uint64_t *count);

/* The number of hexadecimal digits that the span begins with. */
size_t count_hex_digits(struct span span);

/* 0 to 15, or -1. */
int hex_value(char digit);

/*
 * Reads "HASH" or "HASH:count", where `prefix` may stand for the first five digits. A missing count
 * is UINT64_MAX. `kind` is KEY_SHA1 or KEY_NTLM.
 */
bool parse_hash_line(struct span line, enum key_kind kind, const char *prefix, bool portable,
                     struct key *key, uint64_t *count);

static inline bool key_equal(struct key a, struct key b)
{
    return a.high == b.high && a.low == b.low;
}

static inline bool key_less(struct key a, struct key b)
{
    return a.high < b.high || (a.high == b.high && a.low < b.low);
}

#endif
