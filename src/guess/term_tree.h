/* SPDX-License-Identifier: BSD-3-Clause */
/* The terms as pieces of an estimate. It holds only those that have the password's letters. */
#ifndef BLOOMPW_GUESS_TERM_TREE_H
#define BLOOMPW_GUESS_TERM_TREE_H

#include "guess/matcher.h"
#include "guess/terms.h"

/* Node 0 is the root. */
struct term_node {
    int32_t point;
    uint32_t child, sibling; /* 0 for none */
    uint8_t kind;            /* of the term that ends here; else PIECE_CHARACTER */
    bool is_part;
};

/* Set `letters` to those of the password, and zero the rest. */
struct term_tree {
    const struct letter_set *letters;
    struct term_node *nodes;
    uint32_t count, capacity;
    bool out_of_memory;
};

void term_tree_add(struct term_tree *tree, const struct term *term);

/* Offers the terms that begin at glyph `first`, or, read backwards, those that end with it. */
void find_terms(const struct term_tree *tree, struct search search, int first);

/* Wipes it too: which terms it holds tells something of the password. */
void term_tree_free(struct term_tree *tree);

#endif
