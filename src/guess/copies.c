/* SPDX-License-Identifier: BSD-3-Clause */
/* Pieces that copy what came earlier in the password, or a part of the old one. */
#include "guess/patterns.h"

enum {
    REPEAT_COST = 2 * BIT,
    WHOLE_COPY_COST = 1 * BIT,
    MIRROR_COST = 1 * BIT,
    TO_THE_END_COST = 1 * BIT, /* nobody has to guess the length of such a copy */
    OLD_PART_COST = 1 * BIT,
};

enum { COPY_MIN = 3, PART_COPY_MIN = 2, OLD_PART_MIN = 4 };
enum direction { BACKWARDS = -1, FORWARDS = 1 };

static bool is_the_same_key(const struct glyph *a, const struct glyph *b)
{
    return a->key == b->key;
}

static bool is_alike(const struct glyph *a, const struct glyph *b)
{
    return a->key == b->key || a->looks_like[0] == b->folded || b->looks_like[0] == a->folded;
}

/* How many glyphs from `start` on copy those from `from` on. */
static int copied(const struct glyphs *text, int start, int from, enum direction step)
{
    int end = start;

    for (; end < text->count && from >= 0 && is_the_same_key(&text->at[end], &text->at[from]);
         end++)
        from += step;
    return end - start;
}

/*
 * Lays `source` beside `text`, so that glyph `from` of the one meets glyph `at` of the other, and
 * goes from there towards the start of the text. Notes at each place how long a copy begins there.
 */
static inline void note_copies(int16_t *longest, const struct glyphs *text, int at,
                               const struct glyphs *source, int from, enum direction step,
                               bool (*matches)(const struct glyph *, const struct glyph *))
{
    for (int length = 0; at >= 0 && from >= 0 && from < source->count; at--, from -= step) {
        if (matches(&text->at[at], &source->at[from]))
            longest[at] = (int16_t)larger(longest[at], ++length);
        else
            length = 0;
    }
}

void measure_copies(struct copies *copies, const struct glyphs *glyphs, const struct glyphs *old)
{
    int last = glyphs->count - 1;

    for (int at = 0; at <= last; at++)
        copies->of_itself[at] = copies->of_old[at] = copies->of_old_reversed[at] = 0;
    for (int from = 0; from < last; from++)
        note_copies(copies->of_itself, glyphs, last, glyphs, from, FORWARDS, is_the_same_key);
    /* The longest copies end with the password, or at an end of the old one. */
    for (int from = 0; from < old->count; from++) {
        note_copies(copies->of_old, glyphs, last, old, from, FORWARDS, is_alike);
        note_copies(copies->of_old_reversed, glyphs, last, old, from, BACKWARDS, is_alike);
    }
    for (int at = 0; at < last; at++) {
        note_copies(copies->of_old, glyphs, at, old, old->count - 1, FORWARDS, is_alike);
        note_copies(copies->of_old_reversed, glyphs, at, old, 0, BACKWARDS, is_alike);
    }
}

void find_old_parts(const struct copies *copies, int start, const struct piece_sink *sink)
{
    int forwards = copies->of_old[start], backwards = copies->of_old_reversed[start];

    for (int length = forwards; length >= OLD_PART_MIN; length--)
        offer_pattern(sink, PIECE_OLD, start, start + length, OLD_PART_COST);
    for (int length = backwards; length > forwards && length >= OLD_PART_MIN; length--)
        offer_pattern(sink, PIECE_OLD, start, start + length, OLD_PART_COST + REVERSAL_COST);
}

/*
 * Typing it all again, or backwards, is one habit, with no source to choose and no change of
 * class to pay. A separator may stand between the two. So is ending with the opening symbols.
 */
static void find_whole_copies(const struct glyphs *glyphs, int start, const struct piece_sink *sink)
{
    int cost = WHOLE_COPY_COST - glyphs->at[start].opening_cost;
    int again = smaller(copied(glyphs, start, 0, FORWARDS), start);

    if (again >= COPY_MIN && again >= start - 1)
        offer_pattern(sink, PIECE_REPEAT, start, start + again, cost);
    for (int length = start; length >= start - 1 && length >= COPY_MIN; length--)
        if (copied(glyphs, start, length - 1, BACKWARDS) == length)
            offer_pattern(sink, PIECE_REPEAT, start, start + length, cost + MIRROR_COST);
    if (again > 0 && start + again == glyphs->count && glyphs->at[start].class == CLASS_SYMBOL)
        offer(sink, PIECE_REPEAT, start, start + again, cost);
}

/* One symbol, typed again and again. */
static void find_padding(const struct glyphs *glyphs, int start, const struct piece_sink *sink)
{
    int end = start;

    if (glyphs->at[start].class != CLASS_SYMBOL)
        return;
    while (end < glyphs->count && glyphs->at[end].echo_cost)
        end++;
    if (end - start > 1)
        offer(sink, PIECE_REPEAT, start, end, choice_cost((uint64_t)(end - start)));
}

static int copy_length_cost(const struct glyphs *glyphs, int start, int length)
{
    if (start + length == glyphs->count)
        return TO_THE_END_COST;
    return choice_cost((uint64_t)length);
}

void find_repeats(const struct glyphs *glyphs, const struct copies *copies, int start,
                  const struct piece_sink *sink)
{
    int source_cost = REPEAT_COST + choice_cost((uint64_t)start);

    find_whole_copies(glyphs, start, sink);
    find_padding(glyphs, start, sink);
    for (int length = copies->of_itself[start]; length >= PART_COPY_MIN; length--)
        offer_pattern(sink, PIECE_REPEAT, start, start + length,
                      source_cost + copy_length_cost(glyphs, start, length));
}
