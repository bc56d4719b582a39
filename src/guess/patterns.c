/* SPDX-License-Identifier: BSD-3-Clause */
#include "guess/patterns.h"

#include "filter/bytes.h"

#include <stdlib.h>
#include <time.h>

enum {
    PERIOD_MAX = 4,
    SEQUENCE_COST = 1 * BIT,
    YEAR_COST = 6 * BIT,
    DAY_COST = 9 * BIT, /* with its month */
    DATE_FORM_COST = 1 * BIT,
    DATE_SEPARATOR_COST = 2 * BIT,
    ENDING_COST = 15,
    EXCLAMATION_COST = 5,
    RARER_COUNT_COST = 2 * BIT, /* than 1 and 123 */
    NEAR_YEAR_COST = 25,
    SHORT_YEAR_COST = 1 * BIT,
};

enum { DATE_MIN = 4 }; /* glyphs */
enum { NEAR_YEARS = 2, YEAR_SECONDS = 31556952, ENDING_DIGITS_MAX = 6 };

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

/* Reads at most `most` digits, and returns their value. */
static int read_number(const struct glyphs *glyphs, int *at, int most)
{
    int value = 0;

    for (; most > 0 && *at < glyphs->count && glyphs->at[*at].class == CLASS_DIGIT; most--)
        value = value * 10 + (glyphs->at[(*at)++].folded - '0');
    return value;
}

struct date_field {
    int digits, least, most, cost;
};

/* Lower case marks a short field: one digit, or two for a year. */
static inline struct date_field date_field(char letter)
{
    switch (letter) {
    case 'Y':
        return (struct date_field){.digits = 4, .least = 1900, .most = 2059, .cost = YEAR_COST};
    case 'y':
        return (struct date_field){.digits = 2, .least = 0, .most = 99, .cost = YEAR_COST};
    case 'M':
        return (struct date_field){.digits = 2, .least = 1, .most = 12, .cost = DAY_COST / 2};
    case 'D':
        return (struct date_field){.digits = 2, .least = 1, .most = 31, .cost = DAY_COST / 2};
    default:
        return (struct date_field){.digits = 1, .least = 1, .most = 9, .cost = DAY_COST / 2};
    }
}

static bool read_field(const struct glyphs *glyphs, int *at, struct date_field field)
{
    int start = *at, value = read_number(glyphs, at, field.digits);

    return *at - start == field.digits && value >= field.least && value <= field.most;
}

/* A symbol after the first field must stand between the others too. */
static void match_date(const struct glyphs *glyphs, int start, const char *form,
                       const struct piece_sink *sink)
{
    int at = start, cost = 0;
    int32_t separator = 0;

    for (int i = 0; form[i]; i++) {
        if (i == 1)
            cost += DATE_FORM_COST;
        if (i == 1 && at < glyphs->count && glyphs->at[at].class == CLASS_SYMBOL) {
            separator = glyphs->at[at].folded;
            cost += DATE_SEPARATOR_COST;
        }
        if (separator && (at >= glyphs->count || glyphs->at[at++].folded != separator))
            return;
        if (!read_field(glyphs, &at, date_field(form[i])))
            return;
        cost += date_field(form[i]).cost;
    }
    offer_pattern(sink, PIECE_DATE, start, at, cost);
}

void find_dates(const struct glyphs *glyphs, int start, const struct piece_sink *sink)
{
    static const char forms[][4] = {"Y",   "DM",  "MD",  "MY",  "YM",  "DMY", "MDY",
                                    "YMD", "DMy", "MDy", "yMD", "dmY", "DmY", "dMY",
                                    "mDY", "MdY", "Ymd", "YmD", "YMd", "Dmy", "mDy"};

    if (start + DATE_MIN > glyphs->count || glyphs->at[start].class != CLASS_DIGIT ||
        glyphs->at[start + 1].class == CLASS_LETTER)
        return;
    for (size_t i = 0; i < COUNT_OF(forms); i++)
        match_date(glyphs, start, forms[i], sink);
}

/* Reads at most `most` symbols, and returns their cost, which is less where one is expected. */
static int read_symbols(const struct glyphs *glyphs, int *at, int most)
{
    int cost = 0;

    for (; most > 0 && *at < glyphs->count && glyphs->at[*at].class == CLASS_SYMBOL; most--) {
        const struct glyph *symbol = &glyphs->at[(*at)++];

        if (symbol->folded == '!')
            cost += EXCLAMATION_COST;
        else
            cost += symbol->cost * 2 / 3;
    }
    return cost;
}

/* What a number costs in an ending, or NO_MATCH if it neither counts from 1 nor is a near year. */
static int usual_number_cost(int number, int digits)
{
    static const int counting[ENDING_DIGITS_MAX] = {1, 12, 123, 1234, 12345, 123456};
    int year = 1970 + (int)(time(NULL) / YEAR_SECONDS);

    if (number == counting[digits - 1] && (digits == 1 || digits == 3))
        return 0;
    if (number == counting[digits - 1])
        return RARER_COUNT_COST;
    if (digits == 4 && abs(year - number) <= NEAR_YEARS)
        return NEAR_YEAR_COST;
    if (digits == 2 && abs(year % 100 - number) <= NEAR_YEARS)
        return NEAR_YEAR_COST + SHORT_YEAR_COST;
    return NO_MATCH;
}

void find_ending(const struct glyphs *glyphs, int start, const struct piece_sink *sink)
{
    int at = start;
    int cost = ENDING_COST + read_symbols(glyphs, &at, 1);
    int first_digit = at;
    int number = read_number(glyphs, &at, ENDING_DIGITS_MAX);
    int digits = at - first_digit;

    cost += read_symbols(glyphs, &at, 2);
    if (start == 0 || digits == 0 || at < glyphs->count)
        return;
    cost += usual_number_cost(number, digits);
    if (cost < NO_MATCH)
        offer(sink, PIECE_ENDING, start, at, cost);
}
