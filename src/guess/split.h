/* SPDX-License-Identifier: BSD-3-Clause */
/* The cheapest way to cut a password into pieces: a shortest path over its glyphs. */
#ifndef BLOOMPW_GUESS_SPLIT_H
#define BLOOMPW_GUESS_SPLIT_H

#include "guess/entries.h"
#include "guess/keyboard.h"
#include "guess/model.h"
#include "guess/terms.h"

/* The caller fills the first five members, and wipes the whole structure afterwards. */
struct splitter {
    struct glyphs password, old_password;
    const struct terms *terms;
    const struct model *model; /* or NULL */
    struct lists lists;

    struct text form;
    struct key_places keys;
    int16_t repeated[GLYPHS_MAX], from_old[2][GLYPHS_MAX];
    struct piece exact[2]; /* what the exact lists hold: the whole, and the core */
    struct entry_search entries;
    int limit, longest_word;
    int least_after[GLYPHS_MAX + 1]; /* no split of the rest can cost less */
    int cost_to[GLYPHS_MAX + 1];
    struct piece last_piece[GLYPHS_MAX + 1];
};

struct split {
    int cost;
    int brute_force;  /* what it would cost to try every string like this one */
    int longest_word; /* in glyphs, of all that were found, whether or not it is a piece */
    int count;
    struct piece pieces[GLYPHS_MAX];
};

/*
 * Finds the cheapest split if it costs less than `limit`, and otherwise one that does not. The
 * lists are asked only about parts that could bring the total under the limit.
 */
void split_password(struct splitter *splitter, int limit, struct split *split);

#endif
