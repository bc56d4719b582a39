/* SPDX-License-Identifier: BSD-3-Clause */
/* Words that an attacker knows without a list: the account's names, the host's and the site's. */
#ifndef BLOOMPW_GUESS_WORDS_H
#define BLOOMPW_GUESS_WORDS_H

#include "guess/glyphs.h"

struct word {
    struct word *next;
    enum piece_kind kind;
    int length;
    struct glyph at[];
};

/* Set `scratch` and `room`, which are overwritten, and zero the rest. Free the words afterwards. */
struct word_collector {
    struct word *words;
    struct glyphs *scratch;
    struct text *room;
    bool out_of_memory;
};

/*
 * Collects each of `names`, which may be NULL, and its parts: "anna-lena.berg" also gives "anna",
 * "lena" and "berg". A denied word is taken only whole.
 */
void collect_words(struct word_collector *collector, enum piece_kind kind, const char *names,
                   const char *separators);

void words_free(struct word *words);

/* Offers the words that begin at glyph `start`, with substitutions or backwards too. */
void find_words(const struct word *words, const struct glyphs *glyphs, int start,
                const struct piece_sink *sink);

/* The kind of a word that is the whole password, or is denied and in it; else PIECE_CHARACTER. */
enum piece_kind forbidden_word(const struct word *words, const struct glyphs *glyphs);

#endif
