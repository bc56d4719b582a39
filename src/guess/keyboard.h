/* SPDX-License-Identifier: BSD-3-Clause */
/* Walks over neighbouring keys, on QWERTY, AZERTY and QWERTZ. */
#ifndef BLOOMPW_GUESS_KEYBOARD_H
#define BLOOMPW_GUESS_KEYBOARD_H

#include "guess/glyphs.h"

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

/* Offers the walks that begin at glyph `start`. */
void find_walks(const struct glyphs *glyphs, const struct key_places *places, int start,
                const struct piece_sink *sink);

#endif
