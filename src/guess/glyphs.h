/* SPDX-License-Identifier: BSD-3-Clause */
/* A string as the model reads it: folded characters that remember their disguises. */
#ifndef BLOOMPW_GUESS_GLYPHS_H
#define BLOOMPW_GUESS_GLYPHS_H

#include "guess/piece.h"

/* One byte of input folds to two characters at most; longer expansions are left as typed. */
enum { GLYPHS_MAX = 2 * PASSWORD_MAX };

enum { SUBSTITUTION_COST = 15, REVERSAL_COST = 5 * BIT };

enum glyph_class { CLASS_LETTER, CLASS_DIGIT, CLASS_SYMBOL };

struct glyph {
    int32_t folded;
    int32_t typed;      /* 0 for the second half of an expansion */
    char looks_like[2]; /* the letters it may stand for, or 0 */
    uint8_t class;
    bool upper;
    int16_t cost;          /* as an unexplained character at this place */
    int16_t opening_cost;  /* of any piece that begins here, for the change of class */
    int16_t disguise_cost; /* of reading it as what it looks like */
};

struct glyphs {
    int count;
    struct glyph at[GLYPHS_MAX];
};

/* Reads at most PASSWORD_MAX bytes. `room` is scratch space that the caller wipes. */
void glyphs_read(struct glyphs *glyphs, const char *bytes, size_t size, struct text *room);

bool glyph_is_separator(const struct glyph *glyph);

/* A Latin letter with a mark. */
bool glyph_is_accented(const struct glyph *glyph);

/* What the capitals in glyphs [start, end) add to the cost of a word. */
int glyphs_case_cost(const struct glyphs *glyphs, int start, int end);

/* What it costs to try every string of this length, over the classes that it has. */
int glyphs_brute_force_cost(const struct glyphs *glyphs);

/* Is there no change of class, and no capital, to mark the start of a word at this glyph? */
bool glyphs_cut_a_run(const struct glyphs *glyphs, int at);

#endif
