/* SPDX-License-Identifier: BSD-3-Clause */
/* The cheapest way to cut a password into pieces: a shortest path over its glyphs. */
#ifndef BLOOMPW_GUESS_SPLIT_H
#define BLOOMPW_GUESS_SPLIT_H

#include "guess/enumerate.h"
#include "guess/model.h"
#include "guess/patterns.h"
#include "guess/term_tree.h"

/* The limits of one search. None of them drops a part as it was typed. */
enum {
    PROBES_MAX = 1024,    /* disguised parts that it asks the lists about */
    EFFORT_MAX = 1 << 15, /* readings that it follows through the model, and through the terms */
};

/* Parts as typed that it asks about when it has no limit, which is only to explain a verdict. */
enum { EXPLAINING_PROBES_MAX = 2048 };

struct list_question {
    const struct text *text;
    int room;   /* only a list whose entries cost less is asked */
    bool exact; /* is it for the lists that match exact bytes, or for those that fold case? */
};

/* Lists that can only be asked, and not searched. */
struct lists {
    /* If a list holds the text, this returns its cost there, and `source` gets the list's name. */
    int (*ask)(void *context, const struct list_question *question, const char **source);
    void *context;
    int least_cost; /* of an entry of any list that folds case, or NO_MATCH */
    int whole_cost; /* of the whole password as an entry, or NO_MATCH */
};

/* The caller fills the first six members, and wipes the whole structure afterwards. */
struct splitter {
    struct glyphs password, old_password;
    const struct term_tree *terms;
    const struct model *model; /* or NULL */
    struct lists lists;
    struct text *form; /* scratch space */

    struct copies copies;
    struct enumeration enumeration;
    int limit, longest_word;
    int probes, plain_probes, model_effort, terms_effort; /* that are left */
    int least_after[GLYPHS_MAX + 1];                      /* no split of the rest can cost less */
    int cost_to[GLYPHS_MAX + 1];
    struct piece last_piece[GLYPHS_MAX + 1];
};

struct split {
    int cost;
    int brute_force;  /* what it would cost to try every string like this one */
    int longest_word; /* in glyphs, of all that were found, whether or not it is a piece */
    bool ran_out;     /* of effort, so a search with a lower limit may find more */
    int count;
    struct piece *pieces; /* in the splitter */
};

/* Call this once, when the splitter's first members are filled. */
void splitter_prepare(struct splitter *splitter);

/*
 * Finds the cheapest split if it costs less than `limit`, and otherwise one that does not. The
 * lists are asked only about parts that could bring the total under the limit.
 */
void split_password(struct splitter *splitter, int limit, struct split *split);

/* Makes the piece the last one on the way to its end, if no way there is as cheap. */
void splitter_take(struct splitter *splitter, struct piece piece);

/* What an entry costs on a list of this size. */
int entry_cost(uint64_t entries);

/* Takes the entries that begin at glyph `first`, as they were typed. */
void find_plain_entries(struct splitter *splitter, int first);

/* The same in disguise, or, read backwards, those that end with it. */
void find_disguised_entries(struct splitter *splitter, int first, bool backwards);

/* The exact lists are asked three things: lower case, and the undecorated core in both cases. */
void find_exact_entries(struct splitter *splitter, int first);

#endif
