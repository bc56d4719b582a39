/* SPDX-License-Identifier: BSD-3-Clause */
/*
 * The one reading of disguises: look-alikes, accents, things between the letters, doubled letters,
 * odd capitals, and backwards. The model, the filters, names and the site's terms all use it.
 */
#ifndef BLOOMPW_GUESS_MATCHER_H
#define BLOOMPW_GUESS_MATCHER_H

#include "guess/glyphs.h"

#define NO_NODE UINT32_MAX

/* One way to read some glyphs. */
struct reading {
    uint32_t node; /* where it leads in the vocabulary */
    int cost;      /* of its disguises */
    int32_t gap;   /* the key that was last passed over */
    int read;      /* glyphs that were not passed over */
    int traits;
};

enum {
    AT_WORD = 1 << 0, /* the next glyph begins a word of a phrase */
    JUST_PASSED = 1 << 1,
    HAS_LETTER = 1 << 2,
    HAS_DISGUISE = 1 << 3,
    HAS_LITERAL = 1 << 4, /* a look-alike that was taken for itself */
    HAS_ECHO = 1 << 5,    /* a doubled glyph was passed over */
    HAS_FILLER = 1 << 6,  /* a digit was */
    HAS_ODD_CAPITAL = 1 << 7,
    TOOK_SECOND = 1 << 8, /* of the two letters that a look-alike such as 1 has */
    CHOICE = 1 << 9,      /* the bits from here up count such look-alikes */
};

/* A search of a graph of words. Edges are code points, with a space between a phrase's words. */
struct search {
    uint32_t (*follow)(const struct search *search, uint32_t node, int32_t point); /* or NO_NODE */
    /* Is shown each reading, and offers a piece if a word ends at its node. */
    void (*reach)(const struct search *search, const struct reading *reading, int start, int end);
    const void *graph;
    const struct glyphs *glyphs;
    const struct piece_sink *sink;
    uint32_t root;
    int longest;  /* in glyphs */
    int cost_max; /* of the disguises that are worth following */
    bool backwards;
    /* It cannot tell which beginnings lead to a word, so only readings of one habit are tried. */
    bool is_blind;
};

/* Reads from glyph `first` on, or from there backwards. */
void match_from(const struct search *search, int first);

/* What the reading adds to a word's cost, capitals included; NO_MATCH if it is likely chance. */
int reading_cost(const struct reading *reading, const struct glyphs *glyphs, int start, int end);

#endif
