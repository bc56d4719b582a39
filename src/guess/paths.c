/* SPDX-License-Identifier: BSD-3-Clause */
#include "guess/paths.h"

void paths_begin(struct paths *paths, int limit)
{
    paths->limit = limit;
    paths->longest_word = 0;
    paths->cost_to[0] = 0;
    paths->last_piece[0] = (struct piece){.kind = PIECE_CHARACTER};
    for (int end = 1; end <= paths->password->count; end++)
        paths->cost_to[end] = NO_MATCH;
}

static bool is_word(const struct piece *piece)
{
    return piece->kind == PIECE_WORD || piece->kind >= PIECE_ENTRY;
}

static bool may_be_letter(const struct glyph *glyph)
{
    return glyph->class == CLASS_LETTER || glyph->looks_like[0];
}

/* Between two words, a look-alike is a letter, and so no change of class. */
static int opening_cost(const struct paths *paths, const struct piece *piece)
{
    const struct glyph *first = &paths->password->at[piece->start];

    /* An attacker who knows a site's own word tries it everywhere. */
    if (piece->kind >= PIECE_ENTRY)
        return 0;
    if ((piece->habits & HABIT_LOOK_ALIKES) && is_word(piece) &&
        is_word(&paths->last_piece[piece->start]) && may_be_letter(first) &&
        may_be_letter(first - 1))
        return first->opening_cost - glyph_class_change_cost(first, first - 1);
    return first->opening_cost;
}

int paths_paid_for(const struct paths *paths, int start, int habits)
{
    habits &= paths->last_piece[start].habits;
    return habits ? habits_cost(habits) : 0;
}

void paths_take(struct paths *paths, struct piece piece)
{
    piece.cost -= paths_paid_for(paths, piece.start, piece.habits);
    if (piece.end - piece.start <= DISGUISED_MIN) /* too short to prove a habit */
        piece.habits = 0;
    piece.habits |= paths->last_piece[piece.start].habits;
    piece.cost += opening_cost(paths, &piece);
    if (piece.kind == PIECE_WORD)
        paths->longest_word = larger(paths->longest_word, piece.end - piece.start);

    int cost = paths->cost_to[piece.start] + piece.cost;
    if (cost < paths->cost_to[piece.end]) {
        paths->cost_to[piece.end] = cost;
        paths->last_piece[piece.end] = piece;
    }
}

/* They are gathered at the end of `last_piece`, over those that the way has passed. */
struct piece *paths_gather(struct paths *paths, int *count)
{
    int end = paths->password->count;
    struct piece *pieces = &paths->last_piece[end + 1];

    for (*count = 0; end > 0; end = pieces->start, ++*count)
        *--pieces = paths->last_piece[end];
    return pieces;
}
