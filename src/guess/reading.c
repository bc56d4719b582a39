/* SPDX-License-Identifier: BSD-3-Clause */
#include "guess/reading.h"

enum { TITLE_CASE_COST = 2 * BIT, TELLING_DIGITS = 3, TWICE_DISGUISED_MIN = 6 };

bool reading_is_chance(const struct reading *reading, const struct glyphs *glyphs,
                       struct stretch stretch)
{
    if ((reading->traits & HAS_DISGUISE) && !(reading->traits & HAS_LETTER))
        return true;
    if (reading->cost > 0 && reading->read < DISGUISED_MIN)
        return true;
    if (reading->gap && (reading->traits & HAS_DISGUISE) && reading->read < TWICE_DISGUISED_MIN)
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

int habits_cost(int habits)
{
    int cost = 0;

    if (habits & HABIT_LOOK_ALIKES)
        cost += LOOK_ALIKES_COST;
    if (habits & HABIT_HIDDEN_VOWELS)
        cost += HIDDEN_VOWELS_COST;
    if (habits & HABIT_OTHER_LAYOUT)
        cost += LAYOUT_COST;
    if (habits & HABIT_BACKWARDS)
        cost += REVERSAL_COST;
    return cost;
}

void offer_reading(const struct piece_sink *sink, enum piece_kind kind,
                   const struct reading *reading, const struct glyphs *glyphs,
                   struct stretch stretch, int cost)
{
    sink->take(sink->context, (struct piece){.kind = kind,
                                             .start = stretch.start,
                                             .end = stretch.end,
                                             .cost = cost + reading_cost(reading, glyphs, stretch),
                                             .habits = reading->habits});
}
