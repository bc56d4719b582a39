/* SPDX-License-Identifier: BSD-3-Clause */
/* Is a split cheap enough to refuse, and what makes it so? */
#ifndef BLOOMPW_GUESS_WEIGH_H
#define BLOOMPW_GUESS_WEIGH_H

#include "guess/split.h"

/*
 * The kind of piece that accounts for most of a password that is too cheap, or PIECE_KINDS if it
 * is not. `limit` is the cost from which every password passes.
 */
enum piece_kind weigh_split(const struct glyphs *glyphs, const struct split *split, int limit,
                            bool has_model);

#endif
