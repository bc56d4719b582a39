/* SPDX-License-Identifier: BSD-3-Clause */
#include "audit/guesses/tables.h"

#include <stdlib.h>

enum { RANGE_MAX = 10000, RANGES_MAX = 2, DIGITS_MAX = 9 };

/* One line's texts on their way into their part. */
struct adding {
    struct stock *stock;
    struct part *part;
    unsigned bits;
    int year;
};

/* A number, or "year" or "yy" with what is added to it. Sets the width that it is written in. */
static long read_bound(const char **text, int year, int *width)
{
    const char *start = *text;
    char *end;
    long base = 0;

    if (strncmp(start, "year", 4) == 0 || strncmp(start, "yy", 2) == 0) {
        *width = start[1] == 'e' ? 4 : 2;
        base = *width == 4 ? year : year % 100;
        *text += *width;
    }
    base += strtol(*text, &end, 10);
    if (*text == start)
        *width = (int)(end - start);
    *text = end;
    return base;
}

struct range {
    struct span before;
    long first, last;
    int width;
};

/* Takes the text up to the end of its next "{FIRST..LAST}". False if it has none. */
static bool next_range(const char **pattern, int year, struct range *range)
{
    const char *text = strchr(*pattern, '{');
    int unused;

    if (!text)
        return false;
    range->before = span_between(*pattern, text++);
    range->first = read_bound(&text, year, &range->width);
    if (strncmp(text, "..", 2) != 0)
        return false;
    text += 2;
    range->last = read_bound(&text, year, &unused);
    if (*text != '}' || range->first < 0 || range->last < range->first ||
        range->last - range->first >= RANGE_MAX || range->width > DIGITS_MAX)
        return false;
    *pattern = text + 1;
    return true;
}

static bool add_pattern(const struct adding *adding, const char *pattern)
{
    struct range ranges[RANGES_MAX];
    size_t count = 0;
    long texts = 1;

    if (strlen(pattern) >= WORD_BYTES_MAX)
        return false;
    for (; count < RANGES_MAX && next_range(&pattern, adding->year, &ranges[count]); count++)
        texts *= ranges[count].last - ranges[count].first + 1;
    if (strchr(pattern, '{') || texts > RANGE_MAX)
        return false;
    for (long number = 0; number < texts; number++) {
        char text[2 * WORD_BYTES_MAX];
        int size = 0;
        long rest = number;

        for (const struct range *range = ranges; range < ranges + count; range++) {
            long values = range->last - range->first + 1;

            size += snprintf(text + size, sizeof text - (size_t)size, "%.*s%0*ld",
                             (int)range->before.size, range->before.bytes, range->width,
                             range->first + rest % values);
            rest /= values;
        }
        size += snprintf(text + size, sizeof text - (size_t)size, "%s", pattern);
        stock_add(adding->stock, adding->part, adding->bits, span_of(text, (size_t)size));
    }
    return true;
}

/* "" at the end. */
static char *next_word(char **line)
{
    char *word = *line + strspn(*line, " "), *end = word + strcspn(word, " ");

    *line = end + (*end != '\0');
    *end = '\0';
    return word;
}

static bool read_bits(char **line, unsigned *bits)
{
    const char *word = next_word(line);

    *bits = (unsigned)strtoul(word, NULL, 10);
    return word[0] && !word[strspn(word, "0123456789")] && *bits < STOCK_COSTS;
}

static bool read_texts(struct stock *stock, char *line, int year)
{
    struct adding adding = {
        .stock = stock, .part = stock_part(stock, next_word(&line)), .year = year};
    bool ok = read_bits(&line, &adding.bits);

    for (const char *pattern; ok && (pattern = next_word(&line))[0];)
        ok = add_pattern(&adding, pattern);
    return ok;
}

static bool is_of_site(const struct part *part)
{
    return strncmp(part->name, "site", strlen("site")) == 0;
}

/* "BITS HEADS SPELLING TAILS" */
static bool read_recipe(struct stock *stock, char **line, struct recipe *recipe)
{
    if (!read_bits(line, &recipe->bits))
        return false;
    recipe->heads = stock_part(stock, next_word(line));
    if (!parse_spelling(next_word(line), &recipe->spelling))
        return false;
    recipe->tails = stock_part(stock, next_word(line));
    recipe->origin =
        is_of_site(recipe->heads) || is_of_site(recipe->tails) ? ORIGIN_SITE : ORIGIN_SHIPPED;
    return recipe->tails->name[0];
}

static bool read_line(struct stock *stock, char *line, int year)
{
    const char *kind = next_word(&line);
    struct recipe recipe;
    unsigned most_bits;

    if (strcmp(kind, "texts") == 0)
        return read_texts(stock, line, year);
    if (strcmp(kind, "guess") == 0 && read_recipe(stock, &line, &recipe)) {
        stock_add_recipe(stock, recipe);
        return true;
    }
    if (strcmp(kind, "join") != 0)
        return !kind[0] || kind[0] == '#';

    struct part *part = stock_part(stock, next_word(&line));

    if (!read_recipe(stock, &line, &recipe) || !read_bits(&line, &most_bits) ||
        part == recipe.heads || part == recipe.tails)
        return false;
    stock_join(stock, part, &recipe, most_bits);
    return true;
}

bool read_tables(struct stock *stock, char *text, const char *path, int year, struct error *error)
{
    unsigned number = 0;

    for (char *line; (line = strsep(&text, "\n"));) {
        number++;
        if (strcmp(line, "end") == 0 && text && !text[0])
            return true;
        if (!read_line(stock, line, year))
            break;
    }
    return fail(error, "%s:%u: damaged: not a line of this table", path, number);
}
