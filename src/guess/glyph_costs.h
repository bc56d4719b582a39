/* SPDX-License-Identifier: BSD-3-Clause */
/* What single characters, their disguises and their case cost. Bans use none of this. */
#ifndef BLOOMPW_GUESS_GLYPH_COSTS_H
#define BLOOMPW_GUESS_GLYPH_COSTS_H

#include "guess/glyphs.h"

enum { REVERSAL_COST = 5 * BIT, HABIT_COST = 2 /* of doing again what was just done */ };

/* After glyphs_read(), for an estimate: fills in each glyph's costs, and the counts before it. */
void glyphs_set_costs(struct glyphs *glyphs);

/* Is there no change of class, and no capital, to mark the start of a word at this glyph? */
bool glyphs_cut_a_run(const struct glyphs *glyphs, int at);

/* What it costs to read it as its look-alike, beside taking up that habit. */
int glyph_disguise_cost(const struct glyph *glyph);

/* The part of its opening cost that is for differing from the glyph before it. */
int glyph_class_change_cost(const struct glyph *glyph, const struct glyph *before);

/* What the capitals in glyphs [start, end) add to the cost of a word. */
int glyphs_case_cost(const struct glyphs *glyphs, int start, int end);

/* What it costs to try every string of this length, over the classes that it has. */
int glyphs_brute_force_cost(const struct glyphs *glyphs);

#endif
