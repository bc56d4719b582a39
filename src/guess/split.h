/* SPDX-License-Identifier: BSD-3-Clause */
/* The cheapest way to cut a password into pieces: a shortest path over its glyphs. */
#ifndef BLOOMPW_GUESS_SPLIT_H
#define BLOOMPW_GUESS_SPLIT_H

#include "guess/model.h"
#include "guess/patterns.h"
#include "guess/terms.h"

enum { ENTRY_MIN = 3, ENTRY_MAX = 40 }; /* glyphs in a part that is worth asking about */
enum { STEPS_MAX = 1024, PROBES_MAX = 1024 /* parts that one search asks the lists about */ };

/* Lists that can only be asked, and not searched. Some fold case, and some match exact bytes. */
struct lists {
    /* If a list holds the text for less than the piece's cost, the piece gets its cost and name. */
    void (*ask)(void *context, const struct text *text, int length, bool exact,
                struct piece *piece);
    /* The least that a list that folds case could ask for text of this length. */
    int (*least_cost)(void *context, int length);
    void *context;
    int whole_cost; /* of the whole password as an entry, or NO_MATCH */
};

/* The caller fills the first six members, and wipes the whole structure afterwards. */
struct splitter {
    struct glyphs password, old_password;
    const struct terms *terms;
    const struct model *model; /* or NULL */
    struct lists lists;
    struct text *form; /* scratch space */

    struct {
        uint32_t before;
        int32_t point;
    } steps[STEPS_MAX]; /* of the readings that the lists may be asked about */
    uint32_t step_count;
    int limit, longest_word, probes;
    int least_after[GLYPHS_MAX + 1]; /* no split of the rest can cost less */
    int cost_to[GLYPHS_MAX + 1];
    struct piece last_piece[GLYPHS_MAX + 1];
};

struct split {
    int cost;
    int brute_force;  /* what it would cost to try every string like this one */
    int longest_word; /* in glyphs, of all that were found, whether or not it is a piece */
    int count;
    struct piece *pieces; /* in the splitter */
};

/*
 * Finds the cheapest split if it costs less than `limit`, and otherwise one that does not. The
 * lists are asked only about parts that could bring the total under the limit.
 */
void split_password(struct splitter *splitter, int limit, struct split *split);

/* What an entry of `length` glyphs costs on a list of this size. */
int entry_cost(uint64_t entries, int length);

/* Offers the entries that begin at glyph `first`, or, read backwards, those that end with it. */
void find_entries(struct splitter *splitter, int first, bool backwards,
                  const struct piece_sink *sink);

/* The exact lists are asked three things: lower case, and the undecorated core in both cases. */
void find_exact_entries(struct splitter *splitter, int first, const struct piece_sink *sink);

#endif
