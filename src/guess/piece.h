/* SPDX-License-Identifier: BSD-3-Clause */
/*
 * The guessing model's vocabulary. A password is cut into pieces, and each piece costs the guesses
 * that an attacker would spend on it. docs/variants.md describes the model.
 */
#ifndef BLOOMPW_GUESS_PIECE_H
#define BLOOMPW_GUESS_PIECE_H

#include "filter/text.h"

/* Costs are in tenths of a bit. */
enum { BIT = 10, NO_MATCH = 1 << 20 };

/* An attacker must also guess which pattern to try. Words are tried first, and so are free. */
enum { PATTERN_COST = 3 * BIT };

enum piece_kind {
    PIECE_CHARACTER, /* explained by nothing */
    PIECE_ENDING,    /* such as "1!" */
    PIECE_WORD,      /* of the model */
    PIECE_DATE,
    PIECE_KEYBOARD,
    PIECE_SEQUENCE,
    PIECE_REPEAT,
    PIECE_ENTRY, /* of a filter; from here on, they are the site's or the account's own */
    PIECE_HOST,
    PIECE_BADWORD,
    PIECE_GECOS,
    PIECE_USER,
    PIECE_OLD,
    PIECE_DENIED, /* a word that may appear nowhere */
    PIECE_KINDS,
};

/* Ways to disguise a word that cost something once in a password, however many words have them. */
enum habit {
    HABIT_LOOK_ALIKES = 1 << 0,
    HABIT_HIDDEN_VOWELS = 1 << 1,
    HABIT_OTHER_LAYOUT = 1 << 2, /* it was typed with another script's layout on */
    HABIT_BACKWARDS = 1 << 3,
};

struct piece {
    enum piece_kind kind;
    int start, end; /* in glyphs */
    int cost;
    int habits;
    const char *source; /* the filter that holds an entry, or NULL */
};

/* Receives each piece that a matcher finds. */
struct piece_sink {
    void (*take)(void *context, struct piece piece);
    void *context;
};

static inline void offer(const struct piece_sink *sink, enum piece_kind kind, int start, int end,
                         int cost)
{
    sink->take(sink->context,
               (struct piece){.kind = kind, .start = start, .end = end, .cost = cost});
}

static inline void offer_pattern(const struct piece_sink *sink, enum piece_kind kind, int start,
                                 int end, int cost)
{
    offer(sink, kind, start, end, cost + PATTERN_COST);
}

static inline int smaller(int a, int b)
{
    return a < b ? a : b;
}

static inline int larger(int a, int b)
{
    return a > b ? a : b;
}

/* log2(count) as a cost, to within a tenth of a bit. */
static inline int choice_cost(uint64_t count)
{
    static const uint8_t fraction[16] = {0, 1, 2, 2, 3, 4, 5, 5, 6, 6, 7, 8, 8, 9, 9, 10};
    int whole = 63 - __builtin_clzll(count | 1);

    return whole * BIT + fraction[(count << (63 - whole) >> 59) & 15];
}

#endif
