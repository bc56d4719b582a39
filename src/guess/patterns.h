/* SPDX-License-Identifier: BSD-3-Clause */
/* Pieces that need no list. Each function offers those that begin at glyph `start`. */
#ifndef BLOOMPW_GUESS_PATTERNS_H
#define BLOOMPW_GUESS_PATTERNS_H

#include "guess/glyphs.h"

/* abcd, 9753, a1b2c3, aaabbbccc, Aa1!Bb2@Cc3# */
void find_sequences(const struct glyphs *glyphs, int start, const struct piece_sink *sink);

/* 1987, 2412, 24121987, 1987-12-24, 3/7/99 */
void find_dates(const struct glyphs *glyphs, int start, const struct piece_sink *sink);

/* What people add when they are asked for a digit or a symbol: 1!, #123, @2027! */
void find_ending(const struct glyphs *glyphs, int start, const struct piece_sink *sink);

/*
 * A copy of what came earlier, with or without shift, or its mirror image. `length` is the longest
 * copy, from measure_copies().
 */
void find_repeats(const struct glyphs *glyphs, int start, int length,
                  const struct piece_sink *sink);

/*
 * For each glyph of `text`, how far the text from there on copies some part of `source`, read
 * backwards if `reversed`. When both are the same string, the part must begin earlier.
 */
void measure_copies(const struct glyphs *text, const struct glyphs *source, bool reversed,
                    int16_t *lengths);

enum { LAYOUTS = 3 };

struct key_place {
    int8_t row; /* -1 if the layout has no such key */
    int8_t column;
    bool shifted;
};

/* Where each glyph of a password lies on each layout. */
struct key_places {
    struct key_place on[LAYOUTS][GLYPHS_MAX];
};

void locate_keys(const struct glyphs *glyphs, struct key_places *places);

/* qwerty, 1qaz2wsx: walks over neighbouring keys, on QWERTY, AZERTY and QWERTZ */
void find_walks(const struct glyphs *glyphs, const struct key_places *places, int start,
                const struct piece_sink *sink);

#endif
