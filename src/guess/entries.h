/* SPDX-License-Identifier: BSD-3-Clause */
/* Parts of a password as entries of lists that can only be asked, and not searched. */
#ifndef BLOOMPW_GUESS_ENTRIES_H
#define BLOOMPW_GUESS_ENTRIES_H

#include "guess/glyphs.h"

enum { ENTRY_MIN = 3, ENTRY_MAX = 40 }; /* glyphs in a part that is worth asking about */
enum { STEPS_MAX = 1024 };

struct list_question {
    const char *bytes;
    size_t size;
    int length;         /* in glyphs */
    bool exact;         /* for the lists that match exact bytes, not for those that fold case */
    const char *source; /* `ask` names the list that answered */
    int limit;          /* a list whose entries cost this much need not be asked */
};

struct lists {
    /* The cost of the cheapest list that holds the text, or NO_MATCH. */
    int (*ask)(void *context, struct list_question *question);
    /* The least that `ask` could answer for folded text of this length. */
    int (*least_cost)(void *context, int length);
    void *context;
    int whole_cost; /* of the whole password as an entry, or NO_MATCH */
};

/* What an entry of `length` glyphs costs on a list of this size. */
int entry_cost(uint64_t entries, int length);

/* One search of the lists that fold case. The owner sets the first five members, and wipes it. */
struct entry_search {
    const struct lists *lists;
    const struct glyphs *glyphs;
    struct text *form;
    const struct piece_sink *sink;
    /* Is given the sink's context. Nothing is asked that would cost this much there. */
    int (*room)(void *context, int start, int end);

    bool backwards;
    uint32_t count;
    struct {
        uint32_t before;
        int32_t point;
    } steps[STEPS_MAX]; /* of the readings that are being followed */
};

/* Offers the entries that begin at glyph `first`, or, read backwards, those that end with it. */
void find_entries(struct entry_search *search, int first, bool backwards);

/* Asks the exact lists three things: lower case, and the undecorated core in both cases. */
void find_exact_entries(const struct lists *lists, const struct glyphs *glyphs, struct text *form,
                        const struct piece_sink *sink);

#endif
