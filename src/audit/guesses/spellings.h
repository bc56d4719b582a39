/* SPDX-License-Identifier: BSD-3-Clause */
/* The ways in which people write a word in a password. */
#ifndef BLOOMPW_AUDIT_GUESSES_SPELLINGS_H
#define BLOOMPW_AUDIT_GUESSES_SPELLINGS_H

#include "lists/span.h"

/* One that is all zero leaves a word as it is. */
struct word_spelling {
    enum { CASE_KEPT, CASE_LOWER, CASE_CAPITAL, CASE_UPPER } letter_case;
    bool is_twice, is_backwards, is_clipped;
    size_t most_bytes;    /* or 0 */
    char look_alikes[16]; /* pairs: a letter, and what stands for it */
};

/*
 * Reads its name: "as-is", or some of these with commas between them: lower, capital, upper,
 * twice, backwards, clipped (without its last letter), firstN, and =PAIRS as in =a@o0.
 */
bool parse_spelling(char *name, struct word_spelling *spelling);

/* Returns its size. `out` has room for twice the word. */
size_t spell_word(const struct word_spelling *spelling, struct span word, char *out);

#endif
