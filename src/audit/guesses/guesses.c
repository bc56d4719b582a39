/* SPDX-License-Identifier: BSD-3-Clause */
#include "audit/guesses/guesses.h"

#include "util/memory.h"
#include "util/units.h"

#include <stdlib.h>

enum { WITHOUT_REPEATS = 250000 };

/* The heads and the tails of one cost each, by one recipe; or a stretch of those guesses. */
struct block {
    const struct texts *heads, *tails;
    const struct word_spelling *spelling;
    uint64_t skipped, count;
    uint64_t start; /* the number of its first guess */
    unsigned bits;
    enum origin origin;
};

static void add_block(struct guesses *guesses, struct block block)
{
    if (block.count == 0)
        return;
    block.start = guesses->count;
    guesses->count += block.count;
    guesses->blocks = grow_array(guesses->blocks, guesses->block_count, sizeof block);
    guesses->blocks[guesses->block_count++] = block;
}

static void add_recipe(struct guesses *all, const struct recipe *recipe)
{
    for (unsigned head = 0; head < STOCK_COSTS; head++) {
        for (unsigned tail = 0; tail < STOCK_COSTS; tail++) {
            struct block block = {.heads = &recipe->heads->costing[head],
                                  .tails = &recipe->tails->costing[tail],
                                  .spelling = &recipe->spelling,
                                  .bits = head + tail + recipe->bits,
                                  .origin = recipe->origin};

            block.count = (uint64_t)block.heads->count * block.tails->count;
            add_block(all, block);
        }
    }
}

/* Of those that cost the same, the smaller comes first. */
static int compare_blocks(const void *a, const void *b)
{
    const struct block *first = a, *second = b;

    if (first->bits != second->bits)
        return first->bits < second->bits ? -1 : 1;
    if (first->count != second->count)
        return first->count < second->count ? -1 : 1;
    return first->start < second->start ? -1 : 1;
}

static void enter_block(struct guess_cursor *cursor, const struct block *block, uint64_t skipped,
                        uint64_t count)
{
    cursor->block = block;
    cursor->done_in_block = skipped;
    cursor->left = count;
    cursor->head = cursor->tail = cursor->grid.head_count = 0;
}

/* Moves the block's first guesses to the earliest ones, while those have room. */
static void write_out(struct texts *earliest, struct seen *seen, struct block *block,
                      uint64_t *budget)
{
    struct guess_cursor cursor;
    struct block whole = *block;
    struct span guess;

    enter_block(&cursor, &whole, 0, whole.count);
    while (*budget > 0 && earliest->count < WITHOUT_REPEATS && cursor_next(&cursor, &guess)) {
        block->skipped++;
        block->count--;
        if (is_new(seen, 0, guess)) {
            texts_add(earliest, guess);
            --*budget;
        }
    }
    explicit_bzero(&cursor, sizeof cursor);
}

void guesses_arrange(struct guesses *guesses, struct stock *stock, const uint64_t budgets[ORIGINS])
{
    static const struct word_spelling as_it_is = {.letter_case = CASE_KEPT};
    struct guesses all AUTO(guesses_free) = {.count = 0};
    struct seen seen AUTO(seen_free) = {.count = 0};
    uint64_t left[ORIGINS];

    memcpy(left, budgets, sizeof left);
    for (size_t i = 0; i < stock->recipe_count; i++)
        add_recipe(&all, &stock->recipes[i]);
    if (all.block_count > 0)
        qsort(all.blocks, all.block_count, sizeof *all.blocks, compare_blocks);
    for (size_t i = 0; i < all.block_count; i++)
        write_out(&guesses->earliest, &seen, &all.blocks[i], &left[all.blocks[i].origin]);
    add_block(guesses, (struct block){.heads = &stock_part(stock, "nothing")->costing[0],
                                      .tails = &guesses->earliest,
                                      .spelling = &as_it_is,
                                      .count = guesses->earliest.count});
    for (size_t i = 0; i < all.block_count; i++) {
        struct block block = all.blocks[i];

        block.count = least_of(block.count, left[block.origin]);
        left[block.origin] -= block.count;
        add_block(guesses, block);
    }
}

void guesses_free(struct guesses *guesses)
{
    free(guesses->blocks);
    texts_free(&guesses->earliest);
}

void cursor_start(struct guess_cursor *cursor, const struct guesses *guesses, uint64_t first,
                  uint64_t count)
{
    size_t low = 0, high = guesses->block_count;

    while (high - low > 1) {
        size_t middle = (low + high) / 2;

        if (guesses->blocks[middle].start <= first)
            low = middle;
        else
            high = middle;
    }
    if (count > 0)
        enter_block(cursor, &guesses->blocks[low], first - guesses->blocks[low].start, count);
    else
        enter_block(cursor, NULL, 0, 0);
}

bool cursor_next_grid(struct guess_cursor *cursor, struct guess_grid *grid)
{
    if (cursor->left == 0)
        return false;
    if (cursor->done_in_block == cursor->block->count) {
        cursor->block++;
        cursor->done_in_block = 0;
    }

    const struct block *block = cursor->block;
    uint64_t place = block->skipped + cursor->done_in_block, tails = block->tails->count;
    uint64_t count = least_of(cursor->left, block->count - cursor->done_in_block);

    *grid = (struct guess_grid){.heads = block->heads,
                                .tails = block->tails,
                                .spelling = block->spelling,
                                .first_head = (size_t)(place / tails),
                                .first_tail = (size_t)(place % tails),
                                .tail_count = (size_t)least_of(count, tails - place % tails)};
    grid->head_count = grid->tail_count == tails ? (size_t)(count / tails) : 1;
    count = (uint64_t)grid->head_count * grid->tail_count;
    cursor->left -= count;
    cursor->done_in_block += count;
    return true;
}

struct span join_guess(struct span head, struct span tail, char out[PASSWORD_MAX])
{
    head.size = (size_t)least_of(head.size, PASSWORD_MAX - 1);
    tail.size = (size_t)least_of(tail.size, PASSWORD_MAX - 1 - head.size);
    memcpy(out, head.bytes, head.size);
    memcpy(out + head.size, tail.bytes, tail.size);
    out[head.size + tail.size] = '\0';
    return span_of(out, head.size + tail.size);
}

bool cursor_next(struct guess_cursor *cursor, struct span *guess)
{
    struct guess_grid *grid = &cursor->grid;

    if (cursor->head == grid->head_count) {
        if (!cursor_next_grid(cursor, grid))
            return false;
        cursor->head = 0;
    }
    if (cursor->tail == 0)
        cursor->spelt = grid_head(grid, cursor->head, cursor->head_text);
    *guess = join_guess(cursor->spelt, grid_tail(grid, cursor->tail), cursor->text);
    if (++cursor->tail == grid->tail_count) {
        cursor->tail = 0;
        cursor->head++;
    }
    return true;
}
