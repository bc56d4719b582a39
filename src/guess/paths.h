/* SPDX-License-Identifier: BSD-3-Clause */
/* The cheapest known way through pieces to each place in a password. */
#ifndef BLOOMPW_GUESS_PATHS_H
#define BLOOMPW_GUESS_PATHS_H

#include "guess/reading.h"

struct paths {
    const struct glyphs *password;
    int limit;                       /* a way to the end is of use only if it costs less */
    int longest_word;                /* in glyphs, of all that were offered */
    int least_after[GLYPHS_MAX + 1]; /* no split of the rest can cost less */
    int cost_to[GLYPHS_MAX + 1];
    struct piece last_piece[GLYPHS_MAX + 1]; /* with the habits of the whole way */
};

/* Forgets all ways, and keeps `least_after`. */
void paths_begin(struct paths *paths, int limit);

/* What the way to glyph `start` has already paid for these habits. */
int paths_paid_for(const struct paths *paths, int start, int habits);

/* Makes the piece the last one on the way to its end, if no way there is as cheap. */
void paths_take(struct paths *paths, struct piece piece);

/* What the rest from glyph `start` on must cost less than, to be of any use. */
static inline int paths_room_from(const struct paths *paths, int start)
{
    return smaller(paths->limit, paths->cost_to[paths->password->count]) - paths->cost_to[start];
}

/* What a piece for this part must cost less than, to be of any use. */
static inline int paths_room_for(const struct paths *paths, struct stretch part)
{
    return smaller(paths_room_from(paths, part.start) - paths->least_after[part.end],
                   paths->cost_to[part.end] - paths->cost_to[part.start]);
}

/* The pieces of the way to the end, and their number. This uses up the paths. */
struct piece *paths_gather(struct paths *paths, int *count);

#endif
