/* SPDX-License-Identifier: BSD-3-Clause */
/*
 * What guesses are put together from: parts, whose texts each have a cost in bits, and recipes that
 * join two parts. data/guesses.txt has the recipes, and says what each part is.
 */
#ifndef BLOOMPW_AUDIT_GUESSES_STOCK_H
#define BLOOMPW_AUDIT_GUESSES_STOCK_H

#include "audit/guesses/spellings.h"
#include "audit/guesses/texts.h"

enum { STOCK_COSTS = 32, WORD_BYTES_MAX = 64 };

struct part {
    struct part *next;
    char *name;
    uint64_t number;
    struct texts costing[STOCK_COSTS];
};

/* Each has a budget of its own. */
enum origin {
    ORIGIN_SHIPPED,
    ORIGIN_SITE,  /* other forms of the site's words, and of the lists' first entries */
    ORIGIN_LISTS, /* those as they stand, which are always tried */
    ORIGINS,
};

/* Every head, in one spelling, with every tail. */
struct recipe {
    const struct part *heads, *tails;
    struct word_spelling spelling;
    unsigned bits; /* on top of those of the head and the tail */
    enum origin origin;
};

/* Zero it to start. */
struct stock {
    struct part *parts;
    struct recipe *recipes;
    size_t recipe_count;
    struct seen seen;
};

/* A new one is empty. The part "nothing" has just the empty text. */
struct part *stock_part(struct stock *stock, const char *name);

/* Leaves out a text that the part has already, or that is too dear or too long for any password. */
void stock_add(struct stock *stock, struct part *part, unsigned bits, struct span text);

void stock_add_recipe(struct stock *stock, struct recipe recipe);

/* Adds what the recipe gives to a part, cheapest first, up to `most_bits`. */
void stock_join(struct stock *stock, struct part *part, const struct recipe *recipe,
                unsigned most_bits);

/* Wipes the texts too. */
void stock_free(struct stock *stock);

#endif
