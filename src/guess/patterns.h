/* SPDX-License-Identifier: BSD-3-Clause */
/* Pieces that need no list. Each function offers those that begin at glyph `start`. */
#ifndef BLOOMPW_GUESS_PATTERNS_H
#define BLOOMPW_GUESS_PATTERNS_H

#include "guess/glyph_costs.h"

/* abcd, 9753, a1b2c3, aaabbbccc, Aa1!Bb2@Cc3# */
void find_sequences(const struct glyphs *glyphs, int start, const struct piece_sink *sink);

/* 1987, 2412, 24121987, 1987-12-24, 3/7/99 */
void find_dates(const struct glyphs *glyphs, int start, const struct piece_sink *sink);

/* What people add when they are asked for a digit or a symbol: 1!, #123, @2027! */
void find_ending(const struct glyphs *glyphs, int start, const struct piece_sink *sink);

/* For each glyph: the longest copy that begins with it. */
struct copies {
    int16_t of_itself[GLYPHS_MAX]; /* of what began earlier in the password */
    int16_t of_old[GLYPHS_MAX], of_old_reversed[GLYPHS_MAX];
};

void measure_copies(struct copies *copies, const struct glyphs *glyphs, const struct glyphs *old);

/* A copy of what came earlier, with or without shift, or its mirror image. */
void find_repeats(const struct glyphs *glyphs, const struct copies *copies, int start,
                  const struct piece_sink *sink);

/* A part of the old password, forwards or backwards, and perhaps in disguise. */
void find_old_parts(const struct copies *copies, int start, const struct piece_sink *sink);

/* qwerty, 1qaz2wsx: walks over neighbouring keys, on any of the keyboards */
void find_walks(const struct glyphs *glyphs, int start, const struct piece_sink *sink);

#endif
