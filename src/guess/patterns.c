/* SPDX-License-Identifier: BSD-3-Clause */
#include "guess/patterns.h"

#include "filter/bytes.h"

#include <stdlib.h>

enum {
    PERIOD_MAX = 4,
    SEQUENCE_COST = 1 * BIT,
    REPEAT_COST = 2 * BIT,
    YEAR_COST = 6 * BIT,
    DAY_COST = 9 * BIT, /* with its month */
    DATE_FORM_COST = 1 * BIT,
    DATE_SEPARATOR_COST = 2 * BIT,
};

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

void find_repeats(const struct glyphs *glyphs, int start, int length, const struct piece_sink *sink)
{
    int source_cost = REPEAT_COST + choice_cost((uint64_t)start);

    /* Typing it all twice is one habit, with no source to choose and no change of class to pay. */
    if (start > 0 && length >= start && 2 * start == glyphs->count)
        offer_pattern(sink, PIECE_REPEAT, start, glyphs->count,
                      BIT - glyphs->at[start].opening_cost);
    for (; length >= 2; length--) {
        /* Nobody has to guess the length of a copy that runs to the end. */
        bool to_end = start + length == glyphs->count;
        offer_pattern(sink, PIECE_REPEAT, start, start + length,
                      source_cost + (to_end ? BIT : choice_cost((uint64_t)length)));
    }
}

void measure_copies(const struct glyphs *text, const struct glyphs *source, bool reversed,
                    int16_t *lengths)
{
    int last = source->count - 1;

    memset(lengths, 0, (size_t)text->count * sizeof *lengths);
    /* Slide the source along the text, and count each run of matches from its end. */
    for (int shift = text == source ? 1 : -last; shift < text->count; shift++) {
        int16_t run = 0;
        for (int i = shift + last < text->count ? shift + last : text->count - 1;
             i >= 0 && i >= shift; i--) {
            const struct glyph *other = &source->at[reversed ? last - (i - shift) : i - shift];
            const struct glyph *glyph = &text->at[i];
            bool same = glyph->key == other->key ||
                        (text != source && (glyph->looks_like[0] == other->folded ||
                                            other->looks_like[0] == glyph->folded));
            run = (int16_t)(same ? run + 1 : 0);
            if (run > lengths[i])
                lengths[i] = run;
        }
    }
}
