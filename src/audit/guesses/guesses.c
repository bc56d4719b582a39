/* SPDX-License-Identifier: BSD-3-Clause */
#include "audit/guesses/guesses.h"

#include "filter/bytes.h"
#include "filter/format.h"
#include "util/string_lists.h"

#include <stdlib.h>
#include <string.h>

enum { WITHOUT_REPEATS = 20000 };

enum spelling {
    AS_IT_IS,
    CAPITAL,
    UPPER,
    TWICE,
    BACKWARDS,
    CUT_SHORT,
    FIRST_SIX,
    WITH_DIGITS,
    CAPITAL_WITH_SYMBOLS
};

/* Every head, in one spelling, with every tail. */
struct block {
    const struct texts *heads, *tails;
    enum spelling spelling;
    int bits;
    size_t place; /* among those that cost the same */
    uint64_t start;
};

/* The ways to put a guess together, and what each adds to the bits of its parts. */
static const struct recipe {
    enum part head;
    enum spelling spelling;
    enum part tail;
    int bits;
} recipes[] = {
    {PART_WORD, AS_IT_IS, PART_NOTHING, 0},
    {PART_OTHER, AS_IT_IS, PART_NOTHING, 0},
    {PART_WORD, AS_IT_IS, PART_ENDING, 0},
    {PART_WORD, CAPITAL, PART_NOTHING, 4},
    {PART_WORD, CAPITAL, PART_ENDING, 3},
    {PART_WORD, UPPER, PART_NOTHING, 5},
    {PART_WORD, UPPER, PART_ENDING, 6},
    {PART_WORD, TWICE, PART_NOTHING, 6},
    {PART_WORD, BACKWARDS, PART_NOTHING, 8},
    {PART_WORD, CUT_SHORT, PART_NOTHING, 4},
    {PART_WORD, FIRST_SIX, PART_NOTHING, 6},
    {PART_WORD, WITH_DIGITS, PART_NOTHING, 7},
    {PART_WORD, WITH_DIGITS, PART_ENDING, 8},
    {PART_WORD, CAPITAL_WITH_SYMBOLS, PART_NOTHING, 9},
    {PART_WORD, CAPITAL_WITH_SYMBOLS, PART_ENDING, 8},
    {PART_WORD, AS_IT_IS, PART_WORD, 5},
    {PART_OTHER, CAPITAL, PART_NOTHING, 3},
    {PART_OTHER, UPPER, PART_NOTHING, 5},
    {PART_OTHER, TWICE, PART_NOTHING, 7},
    {PART_OTHER, AS_IT_IS, PART_ENDING, 4},
    {PART_OTHER, CAPITAL, PART_ENDING, 6},
    {PART_SHORT, AS_IT_IS, PART_NOTHING, 6},
    {PART_SHORT, AS_IT_IS, PART_ENDING, 2},
    {PART_SHORT, CAPITAL, PART_ENDING, 6},
    {PART_SHORT, TWICE, PART_NOTHING, 5},
    {PART_SHORT, AS_IT_IS, PART_WORD, 6},
    {PART_WORD, AS_IT_IS, PART_SHORT, 6},
    {PART_BEGINNING, AS_IT_IS, PART_WORD, 0},
    {PART_BEGINNING, AS_IT_IS, PART_SHORT, 0},
};

static void add_block(struct guesses *guesses, struct block block)
{
    size_t count = guesses->block_count;

    if (block.heads->count == 0 || block.tails->count == 0)
        return;
    guesses->blocks = grow_array(guesses->blocks, count, sizeof block);
    block.place = count;
    guesses->blocks[guesses->block_count++] = block;
}

static void add_recipe(struct guesses *guesses, const struct recipe *recipe)
{
    for (int head = 0; head < STOCK_COSTS; head++)
        for (int tail = 0; tail < STOCK_COSTS; tail++)
            add_block(guesses, (struct block){.heads = &guesses->stock.classes[recipe->head][head],
                                              .tails = &guesses->stock.classes[recipe->tail][tail],
                                              .spelling = recipe->spelling,
                                              .bits = head + tail + recipe->bits});
}

static int compare_blocks(const void *a, const void *b)
{
    const struct block *first = a, *second = b;

    if (first->bits != second->bits)
        return first->bits - second->bits;
    return first->place < second->place ? -1 : 1;
}

/* A set of strings that belong to a list. It has room for twice as many as it is given. */
struct seen {
    const char **slots;
    size_t size;
};

/* The slot that has the string, or the empty one where it belongs. */
static const char **slot_for(const struct seen *seen, const char *text)
{
    size_t at = checksum_continue(0, (const uint8_t *)text, strlen(text)) % seen->size;

    while (seen->slots[at] && strcmp(seen->slots[at], text) != 0)
        at = (at + 1) % seen->size;
    return &seen->slots[at];
}

static void write_out_earliest(struct guesses *guesses)
{
    struct string_list distinct = {.count = 0};
    uint64_t count = guesses->first.count + WITHOUT_REPEATS;
    struct seen seen = {.size = 2 * (size_t)count + 1};
    struct guess_cursor cursor;
    size_t size;

    seen.slots = allocate(seen.size, sizeof *seen.slots);
    if (count > guesses_count(guesses))
        count = guesses_count(guesses);
    cursor_start(&cursor, guesses, 0);
    for (uint64_t i = 0; i < count; i++) {
        const char *guess = cursor_next(&cursor, &size), **slot = slot_for(&seen, guess);

        if (!*slot) {
            list_append(&distinct, guess);
            *slot = list_last(&distinct, NULL);
        }
    }
    guesses->moved = count - guesses->first.count;
    list_clear(&guesses->first);
    guesses->first = distinct;
    free(seen.slots);
}

void guesses_arrange(struct guesses *guesses, int year)
{
    stock_add_affixes(&guesses->stock, year);
    guesses->pairing_count = make_pairings(&guesses->pairings, year);
    for (size_t i = 0; i < guesses->pairing_count; i++) {
        const struct pairing *pairing = &guesses->pairings[i];

        add_block(guesses, (struct block){.heads = &pairing->heads,
                                          .tails = &pairing->tails,
                                          .spelling = pairing->is_twice ? TWICE : AS_IT_IS,
                                          .bits = pairing->bits});
    }
    for (size_t i = 0; i < COUNT_OF(recipes); i++)
        add_recipe(guesses, &recipes[i]);
    qsort(guesses->blocks, guesses->block_count, sizeof *guesses->blocks, compare_blocks);
    for (struct block *block = guesses->blocks; block < guesses->blocks + guesses->block_count;
         block++) {
        block->start = guesses->in_blocks;
        guesses->in_blocks += (uint64_t)block->heads->count * block->tails->count;
    }
    write_out_earliest(guesses);
}

void guesses_free(struct guesses *guesses)
{
    for (size_t i = 0; i < guesses->pairing_count; i++) {
        texts_free(&guesses->pairings[i].heads);
        texts_free(&guesses->pairings[i].tails);
    }
    free(guesses->pairings);
    free(guesses->blocks);
    stock_free(&guesses->stock);
    list_clear(&guesses->first);
}

static void replace(char *text, size_t size, const char *letters, const char *look_alikes)
{
    for (size_t i = 0; i < size; i++) {
        const char *letter = strchr(letters, text[i]);

        if (letter)
            text[i] = look_alikes[letter - letters];
    }
}

/* Returns its size. */
static size_t spell(char *text, const char *word, size_t size, enum spelling spelling)
{
    memcpy(text, word, size);
    switch (spelling) {
    case CAPITAL:
        make_upper(text, size, 1);
        break;
    case UPPER:
        make_upper(text, size, size);
        break;
    case TWICE:
        memcpy(text + size, word, size);
        return 2 * size;
    case BACKWARDS:
        for (size_t i = 0; i < size && text_is_ascii(word, size); i++)
            text[i] = word[size - 1 - i];
        break;
    case CUT_SHORT:
        return text_is_ascii(word, size) ? size - 1 : size;
    case FIRST_SIX:
        return size > 6 && text_is_ascii(word, size) ? 6 : size;
    case WITH_DIGITS:
        replace(text, size, "oe", "03");
        break;
    case CAPITAL_WITH_SYMBOLS:
        make_upper(text, size, 1);
        replace(text, size, "ao", "@0");
        break;
    default:
        break;
    }
    return size;
}

static void spell_head(struct guess_cursor *cursor)
{
    size_t size;
    const char *word = texts_at(cursor->block->heads, cursor->head, &size);

    cursor->head_size = spell(cursor->text, word, size, cursor->block->spelling);
}

static void enter_blocks(struct guess_cursor *cursor)
{
    const struct guesses *guesses = cursor->guesses;
    uint64_t index = cursor->index - guesses->first.count + guesses->moved;
    size_t low = 0, high = guesses->block_count;

    while (high - low > 1) {
        size_t middle = (low + high) / 2;

        if (guesses->blocks[middle].start <= index)
            low = middle;
        else
            high = middle;
    }
    cursor->block = &guesses->blocks[low];
    cursor->head = (size_t)((index - cursor->block->start) / cursor->block->tails->count);
    cursor->tail = (size_t)((index - cursor->block->start) % cursor->block->tails->count);
    spell_head(cursor);
}

static void step(struct guess_cursor *cursor)
{
    if (++cursor->tail < cursor->block->tails->count)
        return;
    cursor->tail = 0;
    if (++cursor->head == cursor->block->heads->count) {
        cursor->head = 0;
        cursor->block++;
    }
    spell_head(cursor);
}

void cursor_start(struct guess_cursor *cursor, const struct guesses *guesses, uint64_t index)
{
    cursor->guesses = guesses;
    cursor->index = index;
    cursor->block = NULL;
}

const char *cursor_next(struct guess_cursor *cursor, size_t *size)
{
    const struct string_list *first = &cursor->guesses->first;

    if (cursor->index < first->count) {
        *size = strlen(first->items[cursor->index]);
        return first->items[cursor->index++];
    }
    if (cursor->block)
        step(cursor);
    else
        enter_blocks(cursor);
    cursor->index++;

    const char *tail = texts_at(cursor->block->tails, cursor->tail, size);
    memcpy(cursor->text + cursor->head_size, tail, *size);
    *size += cursor->head_size;
    cursor->text[*size] = '\0';
    return cursor->text;
}
