/* SPDX-License-Identifier: BSD-3-Clause */
#include "guess/patterns.h"

#include "filter/bytes.h"

#include <stdlib.h>
#include <time.h>

enum {
    PERIOD_MAX = 4,
    SEQUENCE_COST = 1 * BIT,
    REPEAT_COST = 2 * BIT,
    YEAR_COST = 6 * BIT,
    NEAR_YEAR_COST = 25,
    ENDING_COST = 15,
    WHOLE_COPY_COST = 1 * BIT,
    DAY_COST = 9 * BIT, /* with its month */
    DATE_FORM_COST = 1 * BIT,
    DATE_SEPARATOR_COST = 2 * BIT,
};

enum { COPY_MIN = 3, OLD_PART_MIN = 4, NEAR_YEARS = 2, YEAR_SECONDS = 31556952 };

/* Each key is a small fixed step from the one `period` before it. */
void find_sequences(const struct glyphs *glyphs, int start, const struct piece_sink *sink)
{
    const struct glyph *at = glyphs->at;
    int opening = 0;

    for (int period = 1; period <= PERIOD_MAX && start + period < glyphs->count; period++) {
        int step = at[start + period].key - at[start].key;

        opening += at[start + period - 1].cost;
        if (step == 0 || abs(step) > 2)
            continue;
        for (int last = start + period; last < glyphs->count; last++) {
            int moved = at[last].key - at[last - period].key;
            bool wraps = ascii_is_digit(at[last].key) && abs(moved - step) == 10;
            int length = last + 1 - start;

            if ((moved != step && !wraps) || at[last].class != at[last - period].class)
                break;
            if (length >= 2 * period + 1)
                offer_pattern(sink, PIECE_SEQUENCE, start, last + 1,
                              opening + SEQUENCE_COST * (period + abs(step) - 1) +
                                  glyphs_case_cost(glyphs, start, last + 1) +
                                  choice_cost((uint64_t)length));
        }
    }
}

/* Reads one field of a date. Lower case marks a short field: one digit, or two for a year. */
static bool read_field(const struct glyphs *glyphs, int *at, char field)
{
    int digits = field == 'Y' ? 4 : field == 'd' || field == 'm' ? 1 : 2;
    int value = 0;

    for (; digits > 0; digits--, ++*at) {
        if (*at >= glyphs->count || glyphs->at[*at].class != CLASS_DIGIT)
            return false;
        value = value * 10 + (glyphs->at[*at].folded - '0');
    }
    if (field == 'Y')
        return value >= 1900 && value < 2060;
    return field == 'y' || (value >= 1 && value <= (ascii_lower(field) == 'd' ? 31 : 12));
}

static void match_date(const struct glyphs *glyphs, int start, const char *form,
                       const struct piece_sink *sink)
{
    int at = start, cost = form[1] ? DATE_FORM_COST : 0;
    int32_t separator = 0;

    for (int i = 0; form[i]; i++) {
        if (i == 1 && at < glyphs->count && glyphs->at[at].class == CLASS_SYMBOL) {
            separator = glyphs->at[at].folded;
            cost += DATE_SEPARATOR_COST;
        }
        if (separator && (at >= glyphs->count || glyphs->at[at++].folded != separator))
            return;
        if (!read_field(glyphs, &at, form[i]))
            return;
        cost += ascii_lower(form[i]) == 'y' ? YEAR_COST : DAY_COST / 2;
    }
    offer_pattern(sink, PIECE_DATE, start, at, cost);
}

void find_dates(const struct glyphs *glyphs, int start, const struct piece_sink *sink)
{
    static const char forms[][4] = {"Y",   "DM",  "MD",  "MY",  "YM",  "DMY", "MDY",
                                    "YMD", "DMy", "MDy", "yMD", "dmY", "DmY", "dMY",
                                    "mDY", "MdY", "Ymd", "YmD", "YMd", "Dmy", "mDy"};

    for (size_t i = 0; glyphs->at[start].class == CLASS_DIGIT && i < COUNT_OF(forms); i++)
        match_date(glyphs, start, forms[i], sink);
}

/* Reads at most `most` symbols, and returns their cost, which is less where one is expected. */
static int read_symbols(const struct glyphs *glyphs, int *at, int most)
{
    int cost = 0;

    for (; most > 0 && *at < glyphs->count && glyphs->at[*at].class == CLASS_SYMBOL; most--, ++*at)
        cost += glyphs->at[*at].folded == '!' ? BIT / 2 : glyphs->at[*at].cost * 2 / 3;
    return cost;
}

void find_ending(const struct glyphs *glyphs, int start, const struct piece_sink *sink)
{
    static const int counting[] = {1, 12, 123, 1234, 12345, 123456};
    int at = start, cost = ENDING_COST + read_symbols(glyphs, &at, 1), first = at, number = 0;

    for (; at < glyphs->count && glyphs->at[at].class == CLASS_DIGIT &&
           at - first < (int)COUNT_OF(counting);
         at++)
        number = 10 * number + glyphs->at[at].folded - '0';

    int digits = at - first;
    cost += read_symbols(glyphs, &at, 2);
    if (start == 0 || digits == 0 || at < glyphs->count)
        return;

    int year = 1970 + (int)(time(NULL) / YEAR_SECONDS);
    if (number == counting[digits - 1])
        offer(sink, PIECE_ENDING, start, at, cost + (digits == 1 || digits == 3 ? 0 : 2 * BIT));
    else if ((digits == 2 || digits == 4) &&
             abs((digits == 2 ? year % 100 : year) - number) <= NEAR_YEARS)
        offer(sink, PIECE_ENDING, start, at, cost + NEAR_YEAR_COST + (digits == 2) * BIT);
}

/* How many glyphs from `start` on are those of `source` from `from` on, in steps of 1 or -1. */
static inline int copied(const struct glyphs *text, int start, const struct glyphs *source,
                         int from, int step)
{
    int end = start;

    for (; end < text->count && from >= 0 && from < source->count; from += step, end++) {
        const struct glyph *a = &text->at[end], *b = &source->at[from];

        if (a->key != b->key &&
            (text == source || (a->looks_like[0] != b->folded && b->looks_like[0] != a->folded)))
            break;
    }
    return end - start;
}

/* The most of them, from anywhere in `source`. Within one text, the source must begin earlier. */
static int longest_copy(const struct glyphs *text, int start, const struct glyphs *source, int step)
{
    int count = text == source ? start : source->count, longest = 0;

    for (int from = step > 0 ? 0 : count - 1; from >= 0 && from < count; from += step) {
        /* Only a copy that goes on where the longest has ended can be longer. */
        if (copied(text, start + longest, source, from + step * longest, step) > 0 &&
            copied(text, start, source, from, step) > longest)
            longest = copied(text, start, source, from, step);
    }
    return longest;
}

void find_old_parts(const struct glyphs *glyphs, const struct glyphs *old, int start,
                    const struct piece_sink *sink)
{
    for (int step = 1; step >= -1; step -= 2)
        for (int length = longest_copy(glyphs, start, old, step); length >= OLD_PART_MIN; length--)
            offer_pattern(sink, PIECE_OLD, start, start + length, BIT + (step < 0) * REVERSAL_COST);
}

void find_repeats(const struct glyphs *glyphs, int start, const struct piece_sink *sink)
{
    int source_cost = REPEAT_COST + choice_cost((uint64_t)start);
    int habit_cost = WHOLE_COPY_COST - glyphs->at[start].opening_cost;
    int again = smaller(copied(glyphs, start, glyphs, 0, 1), start), padding = 0;

    /*
     * Typing it all again, or backwards, is one habit, with no source to choose and no change of
     * class to pay. A separator may stand between the two.
     */
    if (again >= COPY_MIN && again >= start - 1)
        offer_pattern(sink, PIECE_REPEAT, start, start + again, habit_cost);
    for (int last = start - 1; last >= start - 2 && last >= COPY_MIN - 1; last--)
        if (copied(glyphs, start, glyphs, last, -1) > last)
            offer_pattern(sink, PIECE_REPEAT, start, start + last + 1, habit_cost + BIT);
    /* So is wrapping it in symbols, and so is filling it up with one. */
    if (again > 0 && start + again == glyphs->count && glyphs->at[start].class == CLASS_SYMBOL)
        offer(sink, PIECE_REPEAT, start, start + again, habit_cost);
    while (start + padding < glyphs->count && glyphs->at[start + padding].echo_cost)
        padding++;
    if (padding > 1 && glyphs->at[start].class == CLASS_SYMBOL)
        offer(sink, PIECE_REPEAT, start, start + padding, choice_cost((uint64_t)padding));
    for (int length = longest_copy(glyphs, start, glyphs, 1); length >= 2; length--) {
        /* Nobody has to guess the length of a copy that runs to the end. */
        bool to_end = start + length == glyphs->count;
        offer_pattern(sink, PIECE_REPEAT, start, start + length,
                      source_cost + (to_end ? BIT : choice_cost((uint64_t)length)));
    }
}
