/* SPDX-License-Identifier: BSD-3-Clause */
/* Finds the words of a graph in a password, through their disguises. */
#ifndef BLOOMPW_GUESS_MATCHER_H
#define BLOOMPW_GUESS_MATCHER_H

#include "guess/reading.h"

/*
 * Whoever asks sets the first five members, and the owner of the graph the others. The graph's
 * edges are code points, with a space between the words of a phrase.
 */
struct search {
    const struct glyphs *glyphs;
    const struct piece_sink *sink;
    int cost_max; /* of the disguises that are worth following */
    bool backwards;
    /* The readings that may yet be followed. After them, only plain spellings are found. */
    int *effort;

    const void *graph;
    uint32_t root;
    bool has_bare_letters;                                               /* and so no accents */
    int longest;                                                         /* in glyphs */
    uint32_t (*follow)(const void *graph, uint32_t node, int32_t point); /* or NO_NODE */
    /* Is shown each whole reading, and offers a piece if a word ends at its node. */
    void (*reach)(const struct search *search, const struct reading *reading,
                  struct stretch stretch);
};

/* Reads from glyph `first` on, or from there backwards. */
void match_from(const struct search *search, int first);

#endif
