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

static bool is_disguise_of(const struct glyph *a, const struct glyph *b)
{
    return a->looks_like[0] == b->folded || b->looks_like[0] == a->folded;
}

/* How many glyphs from `start` on copy `source` from `from` on. Of another text, in disguise too.
 */
static inline int copied(const struct glyphs *text, int start, const struct glyphs *source,
                         int from, enum direction step)
{
    int end = start;

    for (; end < text->count && from >= 0 && from < source->count; from += step, end++) {
        const struct glyph *a = &text->at[end], *b = &source->at[from];

        if (a->key != b->key && (text == source || !is_disguise_of(a, b)))
            break;
    }
    return end - start;
}

/* The longest copy from `start` on whose source begins among the first `count` of `source`. */
static int longest_copy(const struct glyphs *text, int start, const struct glyphs *source,
                        int count, enum direction step)
{
    int longest = 0, from = 0;

    if (step == BACKWARDS)
        from = count - 1;
    for (; from >= 0 && from < count; from += step)
        /* Only a copy that goes on where the longest has ended can be longer. */
        if (copied(text, start + longest, source, from + step * longest, step) > 0)
            longest = larger(longest, copied(text, start, source, from, step));
    return longest;
}

void find_old_parts(const struct glyphs *glyphs, const struct glyphs *old, int start,
                    const struct piece_sink *sink)
{
    int forwards = longest_copy(glyphs, start, old, old->count, FORWARDS);
    int backwards = longest_copy(glyphs, start, old, old->count, BACKWARDS);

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
    int again = smaller(copied(glyphs, start, glyphs, 0, FORWARDS), start);

    if (again >= COPY_MIN && again >= start - 1)
        offer_pattern(sink, PIECE_REPEAT, start, start + again, cost);
    for (int length = start; length >= start - 1 && length >= COPY_MIN; length--)
        if (copied(glyphs, start, glyphs, length - 1, BACKWARDS) == length)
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

void find_repeats(const struct glyphs *glyphs, int start, const struct piece_sink *sink)
{
    int source_cost = REPEAT_COST + choice_cost((uint64_t)start);
    int longest = longest_copy(glyphs, start, glyphs, start, FORWARDS);

    find_whole_copies(glyphs, start, sink);
    find_padding(glyphs, start, sink);
    for (int length = longest; length >= PART_COPY_MIN; length--)
        offer_pattern(sink, PIECE_REPEAT, start, start + length,
                      source_cost + copy_length_cost(glyphs, start, length));
}
