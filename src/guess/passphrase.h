/* SPDX-License-Identifier: BSD-3-Clause */
/*
 * Four random words are what a refusal advises, so they must pass. By chance they may have a cheap
 * split: two run together into a third, or one is a function word.
 */
#ifndef BLOOMPW_GUESS_PASSPHRASE_H
#define BLOOMPW_GUESS_PASSPHRASE_H

#include "guess/split.h"

enum { FOUR_WORDS_COST = 4 * WORD_COST_MIN };

/* Is it letters alone, joined or in four runs, unlike a sentence, and nearly as costly as that? */
bool may_be_four_words(const struct glyphs *glyphs, const struct split *split);

#endif
