/* SPDX-License-Identifier: BSD-3-Clause */
/* Parts of a password as entries of lists that can only be asked, and not searched. */
#ifndef BLOOMPW_GUESS_ENTRIES_H
#define BLOOMPW_GUESS_ENTRIES_H

#include "guess/glyphs.h"

enum { ENTRY_MIN = 3, ENTRY_MAX = 40 }; /* glyphs in a part that is worth asking about */

struct list_question {
    const char *bytes;
    size_t size;
    int length; /* in glyphs */
    bool exact; /* for the lists that match exact bytes, not for those that fold case */
    int limit;  /* a list whose entries cost this much need not be asked */
};

struct lists {
    /* The cost of the cheapest list that holds the text, or NO_MATCH. */
    int (*ask)(void *context, const struct list_question *question);
    /* The least that `ask` could answer for folded text of this length. */
    int (*least_cost)(void *context, int length);
    void *context;
    int whole_cost; /* of the whole password as an entry, or NO_MATCH */
};

/* What an entry of `length` glyphs costs on a list of this size. */
int entry_cost(uint64_t entries, int length);

/*
 * The cost of glyphs [start, end) as an entry in any disguise, or NO_MATCH. Nothing that would cost
 * `limit` or more is asked. `form` is scratch space that the caller wipes.
 */
int price_as_entry(const struct lists *lists, const struct glyphs *glyphs, int start, int end,
                   int limit, struct text *form);

/* Asks the exact lists three things: lower case, and the undecorated core in both cases. */
void find_exact_entries(const struct lists *lists, const struct glyphs *glyphs, struct text *form,
                        const struct piece_sink *sink);

#endif
