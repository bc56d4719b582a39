/* SPDX-License-Identifier: BSD-3-Clause */
/* Guesses that have no word: all numbers of up to six digits, dates, and a few letters. */
#include "audit/guesses/stock.h"

#include "util/memory.h"

#include <stdio.h>
#include <string.h>

enum { PAIRINGS_MAX = 64, FIRST_YEAR = 1940 };

struct pairings {
    struct pairing *items;
    size_t count;
};

static struct pairing *new_pairing(struct pairings *pairings, int bits)
{
    pairings->items[pairings->count].bits = bits;
    return &pairings->items[pairings->count++];
}

static void add_numbers(struct texts *texts, int digits, int first, int last)
{
    for (int number = first; number <= last; number++) {
        char text[16];

        texts_add(texts, text, (size_t)snprintf(text, sizeof text, "%0*d", digits, number));
    }
}

static void add_all_of_length(struct pairings *pairings, int digits, int bits)
{
    static const int last[] = {0, 9, 99, 999};
    struct pairing *pairing = new_pairing(pairings, bits);
    int tail = digits / 2, head = digits - tail;

    add_numbers(&pairing->heads, head, 0, last[head]);
    if (tail > 0)
        add_numbers(&pairing->tails, tail, 0, last[tail]);
    else
        texts_add(&pairing->tails, "", 0);
}

static void add_twice_typed(struct pairings *pairings, int digits, int last, int bits)
{
    struct pairing *pairing = new_pairing(pairings, bits);

    pairing->is_twice = true;
    add_numbers(&pairing->heads, digits, 0, last);
    texts_add(&pairing->tails, "", 0);
}

static void add_two_years(struct pairings *pairings, int year, int bits)
{
    struct pairing *pairing = new_pairing(pairings, bits);

    add_numbers(&pairing->heads, 4, FIRST_YEAR, year);
    add_numbers(&pairing->tails, 4, FIRST_YEAR, year);
}

/* Every string of one lower-case letter or two. */
static void add_letters(struct texts *texts)
{
    static const char letters[] = "abcdefghijklmnopqrstuvwxyz";

    for (const char *first = letters; *first; first++) {
        texts_add(texts, first, 1);
        for (const char *second = letters; *second; second++)
            texts_add(texts, (const char[]){*first, *second}, 2);
    }
}

static void add_counting(struct texts *texts)
{
    for (size_t size = 3; size <= 9; size++)
        texts_add(texts, "123456789", size);
}

static void add_pairing(struct pairings *pairings, void (*add_heads)(struct texts *),
                        void (*add_tails)(struct texts *), int bits)
{
    struct pairing *pairing = new_pairing(pairings, bits);

    add_heads(&pairing->heads);
    add_tails(&pairing->tails);
}

enum order { DAY_FIRST, MONTH_FIRST, YEAR_FIRST };

struct style {
    enum order order;
    char separator[2];
    int width; /* of the day and the month */
    int year_digits;
    int bits;
};

static void add_days(struct texts *texts, const struct style *style)
{
    static const int lengths[] = {31, 29, 31, 30, 31, 30, 31, 31, 30, 31, 30, 31};
    const char *before = style->order == YEAR_FIRST ? style->separator : "";
    const char *after = style->order == YEAR_FIRST ? "" : style->separator;

    for (int month = 1; month <= 12; month++) {
        for (int day = 1; day <= lengths[month - 1]; day++) {
            int first = style->order == DAY_FIRST ? day : month, second = day + month - first;
            char text[32];

            snprintf(text, sizeof text, "%s%0*d%s%0*d%s", before, style->width, first,
                     style->separator, style->width, second, after);
            texts_add(texts, text, strlen(text));
        }
    }
}

static void add_dates(struct pairings *pairings, const struct style *style, int year)
{
    struct pairing *pairing = new_pairing(pairings, style->bits);
    bool is_year_first = style->order == YEAR_FIRST;
    struct texts *years = is_year_first ? &pairing->heads : &pairing->tails;

    add_days(is_year_first ? &pairing->tails : &pairing->heads, style);
    if (style->year_digits == 4)
        add_numbers(years, 4, FIRST_YEAR, year + 1);
    else
        add_numbers(years, 2, 0, 99);
}

size_t make_pairings(struct pairing **items, int year)
{
    static const int bits_by_digits[] = {13, 14, 14, 14, 18, 18};
    static const struct style styles[] = {
        {DAY_FIRST, "", 2, 4, 16},    {MONTH_FIRST, "", 2, 4, 17},  {YEAR_FIRST, "", 2, 4, 17},
        {DAY_FIRST, "", 2, 2, 16},    {MONTH_FIRST, "", 2, 2, 17},  {YEAR_FIRST, "", 2, 2, 17},
        {DAY_FIRST, "", 1, 4, 18},    {MONTH_FIRST, "", 1, 4, 18},  {YEAR_FIRST, "", 1, 4, 18},
        {DAY_FIRST, ".", 2, 4, 18},   {DAY_FIRST, "/", 2, 4, 18},   {DAY_FIRST, "-", 2, 4, 18},
        {MONTH_FIRST, "/", 2, 4, 18}, {MONTH_FIRST, "-", 2, 4, 18}, {YEAR_FIRST, "-", 2, 4, 18},
        {YEAR_FIRST, ".", 2, 4, 18},  {YEAR_FIRST, "/", 2, 4, 18},  {DAY_FIRST, ".", 2, 2, 18},
        {DAY_FIRST, "/", 2, 2, 18},   {MONTH_FIRST, "/", 2, 2, 18}, {DAY_FIRST, ".", 1, 4, 18},
        {MONTH_FIRST, "/", 1, 4, 18},
    };
    struct pairings pairings = {.items = allocate(PAIRINGS_MAX, sizeof **items)};

    for (int digits = 1; digits <= 6; digits++)
        add_all_of_length(&pairings, digits, bits_by_digits[digits - 1]);
    for (size_t i = 0; i < sizeof styles / sizeof *styles; i++)
        add_dates(&pairings, &styles[i], year);
    add_twice_typed(&pairings, 3, 999, 12);
    add_twice_typed(&pairings, 4, 9999, 14);
    add_two_years(&pairings, year, 16);
    add_pairing(&pairings, add_letters, add_counting, 15);
    add_pairing(&pairings, add_counting, add_letters, 16);
    add_pairing(&pairings, add_letters, add_letters, 19);
    *items = pairings.items;
    return pairings.count;
}
