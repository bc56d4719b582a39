/* SPDX-License-Identifier: BSD-3-Clause */
/* All guesses in their order, so that any thread can go to any of them by its number. */
#ifndef BLOOMPW_AUDIT_GUESSES_GUESSES_H
#define BLOOMPW_AUDIT_GUESSES_GUESSES_H

#include "audit/guesses/stock.h"
#include "filter/text.h"
#include "policy/stringlist.h"

/* Zero it to start. */
struct guesses {
    struct string_list first; /* written out; the blocks follow them */
    struct stock stock;
    struct pairing *pairings;
    struct block *blocks;
    size_t pairing_count, block_count;
    uint64_t in_blocks;
    uint64_t moved; /* of the blocks' guesses, those that are among the first now */
};

/*
 * Puts the stock's parts together, and the numbers and dates, cheapest first. The earliest guesses
 * are those that slow hashes get, so their repeats are dropped.
 */
void guesses_arrange(struct guesses *guesses, int year);

static inline uint64_t guesses_count(const struct guesses *guesses)
{
    return guesses->first.count + guesses->in_blocks - guesses->moved;
}

void guesses_free(struct guesses *guesses);

/* It holds a guess, so its user wipes it. */
struct guess_cursor {
    const struct guesses *guesses;
    uint64_t index;
    const struct block *block; /* NULL until it is needed */
    size_t head, tail, head_size;
    char text[4 * PART_BYTES_MAX];
};

void cursor_start(struct guess_cursor *cursor, const struct guesses *guesses, uint64_t index);

/* The next guess, of which there must be one. It has a zero byte after it, and lasts until the
 * next. */
const char *cursor_next(struct guess_cursor *cursor, size_t *size);

#endif
