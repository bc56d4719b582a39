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

void paths_take(struct paths *paths, struct piece piece)
{
    /* An attacker who knows a site's own word tries it everywhere. */
    if (piece.kind < PIECE_ENTRY)
        piece.cost += paths->password->at[piece.start].opening_cost;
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
