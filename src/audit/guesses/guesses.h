/* SPDX-License-Identifier: BSD-3-Clause */
/* A stock's guesses in their order, so that any thread can go to any of them by its number. */
#ifndef BLOOMPW_AUDIT_GUESSES_GUESSES_H
#define BLOOMPW_AUDIT_GUESSES_GUESSES_H

#include "audit/guesses/stock.h"

/* Zero it to start. It may not be moved. */
struct guesses {
    uint64_t count;
    struct block *blocks;
    size_t block_count;
    struct texts earliest; /* written out, without repeats */
};

/*
 * Takes the cheapest of each origin, as many as its budget allows. The earliest are those that slow
 * hashes get, so none of them comes twice. The stock must outlive the guesses, and not change.
 */
void guesses_arrange(struct guesses *guesses, struct stock *stock, const uint64_t budgets[ORIGINS]);

void guesses_free(struct guesses *guesses);

/* Some heads, in one spelling, each with the same tails. */
struct guess_grid {
    const struct texts *heads, *tails;
    const struct word_spelling *spelling;
    size_t first_head, head_count, first_tail, tail_count;
};

enum { SPELT_BYTES = 2 * PASSWORD_MAX };

static inline struct span grid_head(const struct guess_grid *grid, size_t index,
                                    char out[SPELT_BYTES])
{
    return span_of(
        out, spell_word(grid->spelling, texts_at(grid->heads, grid->first_head + index), out));
}

static inline struct span grid_tail(const struct guess_grid *grid, size_t index)
{
    return texts_at(grid->tails, grid->first_tail + index);
}

/* A zero byte follows it. No scheme takes a longer password, so a longer guess is cut. */
struct span join_guess(struct span head, struct span tail, char out[PASSWORD_MAX]);

/* It holds a guess, so its user wipes it. */
struct guess_cursor {
    const struct block *block;
    uint64_t left, done_in_block;
    struct guess_grid grid; /* what cursor_next() is in */
    size_t head, tail;
    struct span spelt;
    char head_text[SPELT_BYTES], text[PASSWORD_MAX];
};

/* For `count` guesses from number `first`, which must all be there. */
void cursor_start(struct guess_cursor *cursor, const struct guesses *guesses, uint64_t first,
                  uint64_t count);

/* False at the end. Use only one of these two. A guess lasts until the next call. */
bool cursor_next_grid(struct guess_cursor *cursor, struct guess_grid *grid);
bool cursor_next(struct guess_cursor *cursor, struct span *guess);

#endif
