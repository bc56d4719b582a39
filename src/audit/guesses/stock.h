/* SPDX-License-Identifier: BSD-3-Clause */
/* The parts that guesses are put together from, each sorted into classes by its cost in bits. */
#ifndef BLOOMPW_AUDIT_GUESSES_STOCK_H
#define BLOOMPW_AUDIT_GUESSES_STOCK_H

#include "audit/guesses/texts.h"
#include "guess/model.h"

enum part {
    PART_NOTHING,
    PART_WORD,  /* of letters alone */
    PART_OTHER, /* a known password with a digit or a symbol in it */
    PART_SHORT, /* a word that is too short to be a password by itself */
    PART_ENDING,
    PART_BEGINNING,
    PARTS,
};

enum { STOCK_COSTS = 32, PART_BYTES_MAX = 64 };

/* Zero it to start. */
struct stock {
    struct texts classes[PARTS][STOCK_COSTS];
};

/* A word in lower case, or another known password. It is left out if it is too long or too dear. */
void stock_add_word(struct stock *stock, const char *word, size_t size, unsigned bits);

void stock_add_model(struct stock *stock, const struct model *model);

/* Endings and beginnings, with the years around this one. */
void stock_add_affixes(struct stock *stock, int year);

void stock_free(struct stock *stock);

/* Numbers, dates and a few letters, each kind as every pairing of two lists. */
struct pairing {
    struct texts heads, tails;
    int bits;
    bool is_twice; /* each head is typed twice */
};

/* Returns their number. The caller frees the lists and the array. */
size_t make_pairings(struct pairing **pairings, int year);

#endif
