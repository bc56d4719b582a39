/* SPDX-License-Identifier: BSD-3-Clause */
#include "audit/guesses/walks.h"

#include "filter/bytes.h"
#include "guess/keyboard.h"

#include <utf8proc.h>

enum { KEYS_MIN = 3, KEYS_MAX = 16, STROKES_MAX = 6, USUAL_KEYS = 8 };
enum { WALK_BITS = 7, WALK_BITS_MAX = 18 };
enum { OTHER_KEYBOARD_BITS = 2, INNER_START_BITS = 3, SNAKE_BITS = 2, UNUSUAL_SIZE_BITS = 1 };

struct move {
    int down, right;
    unsigned bits;
};

/* The last is for a stroke that is typed again in the same place. */
static const struct move moves[] = {
    {.right = 1},
    {.down = 1},
    {.down = -1, .bits = 2},
    {.right = -1, .bits = 3},
    {.down = 1, .right = -1, .bits = 3},
    {.down = -1, .right = 1, .bits = 3},
    {.bits = 1},
};

enum shifting {
    SHIFT_NONE,
    SHIFT_FIRST_LETTER,
    SHIFT_SECOND_HALF,
    SHIFT_FIRST_HALF,
    SHIFT_ALL,
    SHIFT_ODD_STROKES,
    SHIFT_EVEN_STROKES,
    SHIFT_LAST_STROKE,
    SHIFT_LETTERS,
    SHIFTINGS
};

static const unsigned shifting_bits[SHIFTINGS] = {0, 2, 2, 2, 3, 3, 3, 3, 3};

struct walk {
    int keyboard, row, column;
    const struct move *along, *between; /* from key to key, and from stroke to stroke */
    int length, strokes;
    bool is_snake; /* every second stroke goes back */
    enum shifting shifting;
};

static bool is_shifted(const struct walk *walk, int key, bool is_letter, bool follows_letter)
{
    int stroke = key / walk->length;

    switch (walk->shifting) {
    case SHIFT_FIRST_LETTER:
        return is_letter && !follows_letter;
    case SHIFT_SECOND_HALF:
        return 2 * stroke >= walk->strokes;
    case SHIFT_FIRST_HALF:
        return 2 * stroke < walk->strokes;
    case SHIFT_ODD_STROKES:
    case SHIFT_EVEN_STROKES:
        return stroke % 2 == (walk->shifting == SHIFT_ODD_STROKES);
    case SHIFT_LAST_STROKE:
        return stroke + 1 == walk->strokes;
    case SHIFT_LETTERS:
        return is_letter;
    default:
        return walk->shifting == SHIFT_ALL;
    }
}

/* Returns its size, or 0 if it leaves the keyboard. */
static size_t type_walk(const struct walk *walk, char text[4 * KEYS_MAX])
{
    bool follows_letter = false;
    size_t size = 0;

    for (int key = 0; key < walk->length * walk->strokes; key++) {
        int stroke = key / walk->length, step = key % walk->length;

        step = walk->is_snake && stroke % 2 == 1 ? walk->length - 1 - step : step;

        int row = walk->row + stroke * walk->between->down + step * walk->along->down;
        int column = walk->column + stroke * walk->between->right + step * walk->along->right;

        if (row < 0 || row >= KEY_ROWS || column < 0 || column >= KEY_COLUMNS ||
            keyboards[walk->keyboard][row][column] <= ' ')
            return 0;

        int32_t point = (int32_t)keyboards[walk->keyboard][row][column];
        int32_t shifted = (int32_t)keyboards[walk->keyboard][KEY_ROWS + row][column];

        if (is_shifted(walk, key, shifted <= ' ', follows_letter))
            point = shifted > ' ' ? shifted : utf8proc_toupper(point);
        follows_letter |= shifted <= ' ';
        size += text_put(point, text + size);
    }
    return size;
}

static unsigned bits_of(const struct walk *walk)
{
    unsigned bits = WALK_BITS + walk->along->bits + shifting_bits[walk->shifting];

    bits += walk->keyboard > 0 ? OTHER_KEYBOARD_BITS : 0;
    bits += walk->column != 1 ? INNER_START_BITS : 0;
    bits += walk->strokes > 1 ? walk->between->bits : 0;
    bits += walk->is_snake ? SNAKE_BITS : 0;
    bits += walk->length * walk->strokes != USUAL_KEYS ? UNUSUAL_SIZE_BITS : 0;
    return bits;
}

/* Adds its spellings to those that cost as much. False if it leaves the keyboard. */
static bool add_shiftings(struct texts costing[STOCK_COSTS], struct walk walk)
{
    char text[4 * KEYS_MAX];

    for (walk.shifting = SHIFT_NONE; walk.shifting < SHIFTINGS; walk.shifting++) {
        if (walk.shifting > SHIFT_NONE && bits_of(&walk) > WALK_BITS_MAX)
            continue;

        size_t size = type_walk(&walk, text);

        if (size == 0)
            return false;
        if (walk.length * walk.strokes >= KEYS_MIN && bits_of(&walk) <= WALK_BITS_MAX)
            texts_add(&costing[bits_of(&walk)], span_of(text, size));
    }
    return true;
}

/* `walk` has one stroke so far. */
static void add_further_strokes(struct texts costing[STOCK_COSTS], struct walk walk)
{
    for (size_t way = 0; way < 2 * COUNT_OF(moves); way++) {
        walk.between = &moves[way / 2];
        walk.is_snake = way % 2 == 1;
        for (walk.strokes = 2; walk.strokes <= STROKES_MAX &&
                               walk.strokes * walk.length <= KEYS_MAX &&
                               add_shiftings(costing, walk);)
            walk.strokes++;
    }
}

static void add_walks_from(struct texts costing[STOCK_COSTS], struct walk walk)
{
    walk.strokes = 1;
    walk.between = moves;
    for (walk.along = moves; walk.along < moves + COUNT_OF(moves) - 1; walk.along++)
        for (walk.length = 2; add_shiftings(costing, walk); walk.length++)
            add_further_strokes(costing, walk);
}

void stock_add_walks(struct stock *stock)
{
    struct part *part = stock_part(stock, "walk");
    struct texts costing[STOCK_COSTS] = {{.count = 0}};
    struct walk walk = {.keyboard = 0};

    for (; walk.keyboard < KEYBOARDS; walk.keyboard++)
        for (walk.row = 0; walk.row < KEY_ROWS; walk.row++)
            for (walk.column = 0; walk.column < KEY_COLUMNS; walk.column++)
                add_walks_from(costing, walk);
    /* Cheapest first, since the part keeps the first cost of a text. */
    for (unsigned bits = 0; bits < STOCK_COSTS; bits++) {
        for (size_t i = 0; i < costing[bits].count; i++)
            stock_add(stock, part, bits, texts_at(&costing[bits], i));
        texts_free(&costing[bits]);
    }
}
