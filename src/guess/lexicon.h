/* SPDX-License-Identifier: BSD-3-Clause */
/* The model's words and phrases, in any disguise. They are a graph, so none is a false hit. */
#ifndef BLOOMPW_GUESS_LEXICON_H
#define BLOOMPW_GUESS_LEXICON_H

#include "guess/model.h"

/* Any few characters are some short word in disguise, so a disguise needs a word of some length. */
enum { DISGUISED_MIN = 4, REVERSED_MAX = 16 };

/* Offers those that begin at glyph `first`, or, read backwards, those that end with it. */
void find_model_words(const struct model *model, const struct glyphs *glyphs, int first,
                      bool backwards, const struct piece_sink *sink);

#endif
