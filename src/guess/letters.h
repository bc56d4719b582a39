/* SPDX-License-Identifier: BSD-3-Clause */
/* Runs of letters that no list has, priced by how likely some language is to spell them so. */
#ifndef BLOOMPW_GUESS_LETTERS_H
#define BLOOMPW_GUESS_LETTERS_H

#include "guess/model.h"

/* Offers the runs that begin at glyph `start`. */
void find_letters(const struct model *model, const struct glyphs *glyphs, int start, int room,
                  const struct piece_sink *sink);

#endif
