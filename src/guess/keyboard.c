/* SPDX-License-Identifier: BSD-3-Clause */
#include "guess/patterns.h"

#include <stdlib.h>
#include <wchar.h>

enum {
    ROWS = 4,
    WALK_MIN = 4,
    WALK_MAX = 48,
    STROKE_MAX = 4, /* the longest run of moves that a walk repeats, as 1qaz2wsx does */
    FIRST_KEY_COST = 6 * BIT,
    SAME_MOVE_COST = 6, /* a move that was just made */
    TURN_COST = 3 * BIT,
    JUMP_COST = 5 * BIT,
    SHIFT_COST = 2 * BIT,
};

struct key_place {
    int row, column;
    bool shifted;
};

enum { LAYOUTS = 3, COLUMNS = 15, KEYS = 2 * ROWS * COLUMNS };

/* Plain, then shifted. Each row lies half a key to the right of the one above; a space is a gap. */
static const wchar_t layouts[LAYOUTS][2 * ROWS][COLUMNS] = {
    {L"`1234567890-=", L" qwertyuiop[]\\", L" asdfghjkl;'", L" zxcvbnm,./", //
     L"~!@#$%^&*()_+", L"           {}|", L"          :\"", L"        <>?"},
    {L" &é\"'(-è_çà)=", L" azertyuiop^$", L" qsdfghjklmù*", L"<wxcvbn,;:!", //
     L" 1234567890°+", L"            £", L"           %μ", L">      ?./§"},
    {L"^1234567890", L" qwertzuiopü+", L" asdfghjklöä#", L"<yxcvbnm,.-", //
     L"°!\"§$%&/()=?`", L"            *", L"            '", L">       ;:_"},
};

/* False if the layout has no such key. */
static inline bool locate(int layout, const struct glyph *glyph, struct key_place *place)
{
    const wchar_t *keys = (const wchar_t *)layouts[layout];
    const wchar_t *found = glyph->folded > ' ' ? wmemchr(keys, (wchar_t)glyph->folded, KEYS) : NULL;
    int at = found ? (int)(found - keys) : 0;

    *place = (struct key_place){.row = at / COLUMNS % ROWS,
                                .column = at % COLUMNS,
                                .shifted = at >= ROWS * COLUMNS || glyph->upper};
    return found;
}

static bool are_neighbours(const struct key_place *a, const struct key_place *b)
{
    int down = b->row - a->row, right = b->column - a->column;

    return abs(down) <= 1 && abs(right) <= 1 && down != right;
}

static bool same_move(const struct key_place *a, const struct key_place *b)
{
    return a->row - a[-1].row == b->row - b[-1].row &&
           a->column - a[-1].column == b->column - b[-1].column;
}

/* The cost of reaching `key` as the walk's `moves`-th move, or -1 if that ends the walk. */
static int move_cost(const struct key_place *key, int moves)
{
    for (int back = 1; back <= STROKE_MAX && back < moves; back++)
        if (same_move(key, key - back))
            return back * SAME_MOVE_COST;
    if (are_neighbours(key - 1, key))
        return TURN_COST;
    /* Two rows in turns, as in q1w2e3. */
    if (moves > 1 && key[-2].row == key->row && abs(key->column - key[-2].column) == 1)
        return JUMP_COST;
    /* A new stroke, at or beside the start of the straight one that has just ended. */
    int back = 2;
    while (back < moves && same_move(key - 1, key - back))
        back++;
    if (back == 2)
        return -1;
    bool again = key[-back].row == key->row && key[-back].column == key->column;
    return again || are_neighbours(key - back, key) ? JUMP_COST : -1;
}

void find_walks(const struct glyphs *glyphs, int start, const struct piece_sink *sink)
{
    for (int layout = 0; layout < LAYOUTS && start + WALK_MIN <= glyphs->count; layout++) {
        struct key_place keys[WALK_MAX];
        int cost = FIRST_KEY_COST, most = smaller(WALK_MAX, glyphs->count - start);

        for (int moves = 0;
             moves < most && locate(layout, &glyphs->at[start + moves], &keys[moves]); moves++) {
            if (moves == 0)
                continue;

            int step = move_cost(keys + moves, moves);
            if (step < 0)
                break;
            bool shifts = keys[moves].shifted != keys[moves - 1].shifted;
            bool alternates = moves > 1 && keys[moves].shifted == keys[moves - 2].shifted;
            cost += step + (!shifts ? 0 : alternates ? SAME_MOVE_COST : SHIFT_COST);
            if (moves + 1 >= WALK_MIN)
                offer_pattern(sink, PIECE_KEYBOARD, start, start + moves + 1, cost);
        }
    }
}
