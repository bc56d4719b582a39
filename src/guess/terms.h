/* SPDX-License-Identifier: BSD-3-Clause */
/* Words that an attacker knows without a list: the account's names, the host's and the site's. */
#ifndef BLOOMPW_GUESS_TERMS_H
#define BLOOMPW_GUESS_TERMS_H

#include "guess/matcher.h"

/* Terms are kept by their bare letters and digits, in a tree whose root is node 0. */
struct term_node {
    int32_t point;
    uint32_t parent, child, sibling; /* 0 for none */
    /* Of the term that ends here, and of one that may appear nowhere; else PIECE_CHARACTER. */
    uint8_t kind, banned_kind;
    bool is_part, has_symbols;
};

/* Set `scratch` and `room`, which are overwritten, and zero the rest. */
struct terms {
    struct term_node *nodes;
    uint32_t count, capacity;
    struct glyphs *scratch;
    struct text *room;
    bool has_bans, out_of_memory;
};

/*
 * Adds each of `names`, which may be NULL, and its parts: "anna-lena.berg" also gives "anna",
 * "lena" and "berg". Parts of at least `banned_from` glyphs may then appear nowhere; 0 bans none.
 */
void terms_add_names(struct terms *terms, enum piece_kind kind, const char *names,
                     const char *separators, int banned_from);

/* Bans each word of a setting. */
void terms_ban_words(struct terms *terms, const char *words);

/* Bans each line. With a `password`, those that cannot be in it are left out, to save time. */
void terms_ban_lines(struct terms *terms, const char *lines, const struct glyphs *password);

/* Offers the terms that begin at glyph `first`, or, read backwards, those that end with it. */
void find_terms(const struct terms *terms, struct search search, int first);

/* The kind of a term that is the whole password, or is banned and in it; else PIECE_CHARACTER. */
enum piece_kind forbidden_term(const struct terms *terms, const struct glyphs *glyphs);

/* Wipes them too: which were left out tells something of the password. */
void terms_free(struct terms *terms);

#endif
