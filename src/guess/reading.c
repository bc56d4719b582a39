/* SPDX-License-Identifier: BSD-3-Clause */
#include "guess/reading.h"

enum { TITLE_CASE_COST = 2 * BIT, TELLING_DIGITS = 3 };

bool reading_is_chance(const struct reading *reading, const struct glyphs *glyphs,
                       struct stretch stretch)
{
    if ((reading->traits & HAS_DISGUISE) && !(reading->traits & HAS_LETTER))
        return true;
    if (reading->cost > 0 && reading->read < DISGUISED_MIN)
        return true;
    /* One number splits one of the words, and the others may stand right beside that. */
    return reading->gap && reading->digits < TELLING_DIGITS &&
           (glyphs_cut_a_run(glyphs, stretch.start) || glyphs_cut_a_run(glyphs, stretch.end));
}

int reading_cost(const struct reading *reading, const struct glyphs *glyphs, struct stretch stretch)
{
    int case_cost = glyphs_case_cost(glyphs, stretch.start, stretch.end);

    if (reading->traits & HAS_ODD_CAPITAL)
        return reading->cost + case_cost;
    return reading->cost + smaller(case_cost, TITLE_CASE_COST);
}
