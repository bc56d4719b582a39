/* SPDX-License-Identifier: BSD-3-Clause */
/* The word lists of hunspell and ispell: a word on each line, with flags after a slash. */
#ifndef BLOOMPW_LISTS_FORMAT_DICTIONARY_H
#define BLOOMPW_LISTS_FORMAT_DICTIONARY_H

#include "lists/format/plan.h"

/* How sure it is that the file is one, from 0 to 1. `head` is whole lines. */
double dictionary_likelihood(struct span head, const char *name);

bool has_umlaut_notation(struct span head);

/* The encoding that the .aff file beside a .dic file declares, for the caller to free; or NULL. */
char *affix_file_encoding(const char *name);

/* Is it the number of words with which a .dic file begins? */
bool is_word_count(struct span line);

/* The line's word, which may be left in `room`. It is empty for a comment. */
struct span dictionary_word(struct span line, bool umlaut_notation, char room[2 * PASSWORD_MAX]);

#endif
