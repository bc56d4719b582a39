/* SPDX-License-Identifier: BSD-3-Clause */
#include "audit/guesses/stock.h"

#include "util/memory.h"

#include <stdlib.h>

/* However many words a site has, a join takes little time and memory. */
enum { JOINED_MAX = 1 << 18 };

struct part *stock_part(struct stock *stock, const char *name)
{
    struct part **link = &stock->parts;
    uint64_t number = 0;

    for (; *link; link = &(*link)->next, number++)
        if (strcmp((*link)->name, name) == 0)
            return *link;
    *link = allocate(1, sizeof **link);
    (*link)->name = format_string("%s", name);
    (*link)->number = number;
    if (strcmp(name, "nothing") == 0)
        stock_add(stock, *link, 0, span_of("", 0));
    return *link;
}

void stock_add(struct stock *stock, struct part *part, unsigned bits, struct span text)
{
    if (bits < STOCK_COSTS && text.size < PASSWORD_MAX && is_new(&stock->seen, part->number, text))
        texts_add(&part->costing[bits], text);
}

void stock_add_recipe(struct stock *stock, struct recipe recipe)
{
    stock->recipes = grow_array(stock->recipes, stock->recipe_count, sizeof recipe);
    stock->recipes[stock->recipe_count++] = recipe;
}

struct joining {
    struct stock *stock;
    struct part *part;
    const struct word_spelling *spelling;
    size_t left;
};

static void join_texts(struct joining *joining, const struct texts *heads,
                       const struct texts *tails, unsigned bits)
{
    char text[3 * PASSWORD_MAX];

    for (size_t i = 0; i < heads->count && tails->count > 0 && joining->left > 0; i++) {
        size_t size = spell_word(joining->spelling, texts_at(heads, i), text);

        for (size_t j = 0; j < tails->count && joining->left > 0; j++, joining->left--) {
            struct span tail = texts_at(tails, j);

            memcpy(text + size, tail.bytes, tail.size);
            stock_add(joining->stock, joining->part, bits, span_of(text, size + tail.size));
        }
    }
}

void stock_join(struct stock *stock, struct part *part, const struct recipe *recipe,
                unsigned most_bits)
{
    struct joining joining = {
        .stock = stock, .part = part, .spelling = &recipe->spelling, .left = JOINED_MAX};

    for (unsigned sum = 0; sum + recipe->bits <= most_bits && sum < STOCK_COSTS; sum++)
        for (unsigned head = 0; head <= sum; head++)
            join_texts(&joining, &recipe->heads->costing[head], &recipe->tails->costing[sum - head],
                       sum + recipe->bits);
}

void stock_free(struct stock *stock)
{
    for (struct part *next; stock->parts; stock->parts = next) {
        next = stock->parts->next;
        for (size_t bits = 0; bits < STOCK_COSTS; bits++)
            texts_free(&stock->parts->costing[bits]);
        free(stock->parts->name);
        free(stock->parts);
    }
    free(stock->recipes);
    seen_free(&stock->seen);
}
