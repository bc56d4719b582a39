/* SPDX-License-Identifier: BSD-3-Clause */
/* What the user said about the inputs, and what one file turned out to be. */
#ifndef BLOOMPW_LISTS_FORM_H
#define BLOOMPW_LISTS_FORM_H

#include "filter/key.h"
#include "lists/lines.h"

enum list_format {
    FORMAT_AUTO,
    FORMAT_PLAIN,
    FORMAT_COUNT_FIRST,
    FORMAT_COUNT_LAST,
    FORMAT_TABLE,
    FORMAT_SHA1,
    FORMAT_NTLM,
    FORMAT_DICTIONARY,
};

enum { PREFIX_DIGITS = 5, PREFIX_BITS = 4 * PREFIX_DIGITS, PREFIXES = 1 << PREFIX_BITS };

struct list_options {
    enum list_format format;
    enum key_kind kind; /* KEY_UNKNOWN lets the lists and `case_sensitive` decide */
    const char *encoding;
    const char *column, *count_column; /* a name, or a number from 1; see table.h */
    char separator;                    /* of the columns; ' ' is any blanks, and 0 finds it */
    bool no_quotes;
    bool case_sensitive;
    bool literal;    /* queries: no archives, comments or $HEX[], and no guesses */
    bool quiet;      /* nothing is reported */
    bool portable;   /* leave the processor's special instructions alone */
    bool for_update; /* small lists are read generously, and archives as its directory is */
    uint64_t min_count;
    const char *temp_dir;
    /* Optional, with one thread and `portable`: is shown each password that is kept. */
    void (*on_password)(void *context, struct span password);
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
};

struct form {
    enum list_format format;
    enum key_kind kind;
    bool guessed;
    bool is_generous; /* each entry gives its readings too; see readings.h */
    bool is_pot_file;
    bool has_umlaut_notation; /* a dictionary writes a" for its umlaut, and sS for its sharp s */
    char prefix[PREFIX_DIGITS + 1]; /* a range file's name; otherwise "" */
    struct table_layout table;
};

static inline bool is_hashed(enum list_format format)
{
    return format == FORMAT_SHA1 || format == FORMAT_NTLM;
}

/* Splits "  12 password" or "password 12". False if the line has no such count. */
bool split_count(struct span line, enum list_format format, struct span *password, uint64_t *count);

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

#endif
