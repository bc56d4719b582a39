/* SPDX-License-Identifier: BSD-3-Clause */
/* The cheapest way to cut a password into pieces: a shortest path over its glyphs. */
#ifndef BLOOMPW_GUESS_SPLIT_H
#define BLOOMPW_GUESS_SPLIT_H

#include "guess/entries.h"
#include "guess/model.h"
#include "guess/patterns.h"
#include "guess/term_tree.h"

/* The limits of one search. None of them drops a part as it was typed. */
enum {
    PROBES_MAX = 1024,    /* disguised parts that it asks the lists about */
    EFFORT_MAX = 1 << 15, /* readings that it follows through the model, and through the terms */
};

/* Parts as typed that it asks about when it is only to explain a verdict. */
enum { EXPLAINING_PROBES_MAX = 2048 };

/* The caller fills the first four members, and wipes the whole structure afterwards. */
struct splitter {
    struct glyphs password, old_password;
    const struct term_tree *terms;
    const struct model *model; /* or NULL */

    struct copies copies;
    struct paths paths;
    struct entry_search entries;
    int model_effort, terms_effort; /* that is left */
};

struct split {
    int cost;
    int brute_force;  /* what it would cost to try every string like this one */
    int longest_word; /* in glyphs, of all that were found, whether or not it is a piece */
    int count;
    struct piece *pieces; /* in the splitter */
};

/* Call this once, when the splitter's first members are filled. `form` is scratch space. */
void splitter_prepare(struct splitter *splitter, struct lists lists, struct text *form);

/* For a verdict: the cheapest split if it costs less than `limit`, and otherwise one that does not.
 */
void split_under(struct splitter *splitter, int limit, struct split *split);

/* For an explanation: the cheapest split that it finds, whatever that costs. */
void split_fully(struct splitter *splitter, struct split *split);

#endif
