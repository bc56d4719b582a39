/* SPDX-License-Identifier: BSD-3-Clause */
/*
 * Terms are the words that an attacker knows without a list: the account's names, the host's and
 * the site's. This makes them of the texts in which they are written, as pam_bloompw(8) defines.
 */
#ifndef BLOOMPW_GUESS_TERMS_H
#define BLOOMPW_GUESS_TERMS_H

#include "guess/spelling.h"

enum term_use {
    TERM_PARTS,           /* its parts are cheap, and it bans nothing */
    TERM_BANNED_AS_WHOLE, /* it is cheap, and may not be the whole password */
    TERM_BANNED_ANYWHERE, /* it is cheap, and may not be in the password */
};

#define TERM_BREAK ' '

struct term {
    enum piece_kind kind;
    enum term_use use;
    const int32_t *points; /* bare letters, with TERM_BREAK where something was left out */
    int count;
    int length; /* without the breaks */
};

/* Call term_reader_begin() first, and term_reader_end() afterwards. */
struct term_reader {
    void (*take)(void *context, const struct term *term);
    void *context;
    /* Optional, to save time: a line of terms is left out if it has a letter that is not here. */
    const struct letter_set *letters;
    struct text *room;

    int32_t *text; /* what is being read, folded */
    size_t size, capacity;
    int32_t points[2 * GLYPHS_MAX]; /* a longer term is in no password */
    bool out_of_memory;
};

/* `room` is scratch space. */
void term_reader_begin(struct term_reader *reader, struct text *room,
                       void (*take)(void *context, const struct term *term), void *context);

/* Wipes what it frees: which lines were read tells something of the password. */
void term_reader_end(struct term_reader *reader);

/* How the names of one kind become terms. */
struct name_rule {
    enum piece_kind kind;
    const char *separators; /* between two names */
    int banned_from;        /* the length from which a name is banned anywhere; 0 for never */
    bool bans_words;        /* and a word of it too */
    bool gives_parts;
};

/* Each name is a term, and so is each of its words: "anna-lena.berg" also gives "anna". */
void read_names(struct term_reader *reader, const struct name_rule *rule, const char *names);

/* The words of deny_containing, and the lines of a deny_containing_file. */
void read_banned_words(struct term_reader *reader, const char *words);
void read_banned_lines(struct term_reader *reader, const char *lines);

#endif
