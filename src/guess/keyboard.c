/* SPDX-License-Identifier: BSD-3-Clause */
#include "guess/keyboard.h"

#include "guess/patterns.h"

#include <stdlib.h>

enum {
    WALK_MIN = 4,
    WALK_MAX = 48,
    STROKE_MAX = 4, /* the longest run of moves that a walk repeats, as 1qaz2wsx does */
    FIRST_KEY_COST = 6 * BIT,
    RARE_KEYBOARD_COST = 8 * BIT, /* so that only a long walk on one counts */
    SAME_MOVE_COST = 6,           /* a move that was just made */
    TURN_COST = 3 * BIT,
    JUMP_COST = 5 * BIT,
    SHIFT_COST = 2 * BIT,
};

struct key_place {
    int row, column;
    bool shifted;
};

enum { KEYS = 2 * KEY_ROWS * KEY_COLUMNS };

/* QWERTY, AZERTY, QWERTZ, Dvorak and Colemak. */
const wchar_t keyboards[KEYBOARDS][2 * KEY_ROWS][KEY_COLUMNS] = {
    {L"`1234567890-=", L" qwertyuiop[]\\", L" asdfghjkl;'", L" zxcvbnm,./", //
     L"~!@#$%^&*()_+", L"           {}|", L"          :\"", L"        <>?"},
    {L" &é\"'(-è_çà)=", L" azertyuiop^$", L" qsdfghjklmù*", L"<wxcvbn,;:!", //
     L" 1234567890°+", L"            £", L"           %μ", L">      ?./§"},
    {L"^1234567890", L" qwertzuiopü+", L" asdfghjklöä#", L"<yxcvbnm,.-", //
     L"°!\"§$%&/()=?`", L"            *", L"            '", L">       ;:_"},
    {L"`1234567890[]", L" ',.pyfgcrl/=\\", L" aoeuidhtns-", L" ;qjkxbmwvz", //
     L"~!@#$%^&*(){}", L" \"<>       ?+|", L"           _", L" :"},
    {L"`1234567890-=", L" qwfpgjluy;[]\\", L" arstdhneio'", L" zxcvbkm,./", //
     L"~!@#$%^&*()_+", L"          :{}|", L"           \"", L"        <>?"},
};

/* A walk on another script's layout is the same walk on the Latin one. */
static wchar_t key_to_locate(const struct glyph *glyph)
{
    if (glyph->latin_key[0])
        return (wchar_t)glyph->latin_key[0];
    return (wchar_t)glyph->folded;
}

/* False if the layout has no such key. */
static inline bool locate(int layout, const struct glyph *glyph, struct key_place *place)
{
    const wchar_t *keys = (const wchar_t *)keyboards[layout];
    const wchar_t *found = wmemchr(keys, key_to_locate(glyph), KEYS);

    if (!found || glyph->folded <= ' ')
        return false;

    int at = (int)(found - keys);
    *place = (struct key_place){.row = at / KEY_COLUMNS % KEY_ROWS,
                                .column = at % KEY_COLUMNS,
                                .shifted = at >= KEY_ROWS * KEY_COLUMNS || glyph->upper};
    return true;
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

/* As in q1w2e3. */
static bool takes_two_rows_in_turns(const struct key_place *key, int moves)
{
    return moves > 1 && key[-2].row == key->row && abs(key->column - key[-2].column) == 1;
}

/* Is the key at or beside the start of a straight stroke that has just ended, as in 1qaz2? */
static bool begins_a_new_stroke(const struct key_place *key, int moves)
{
    int back = 2;

    while (back < moves && same_move(key - 1, key - back))
        back++;
    if (back == 2)
        return false;

    const struct key_place *start = key - back;
    return (start->row == key->row && start->column == key->column) || are_neighbours(start, key);
}

/* The cost of reaching `key` as the walk's `moves`-th move, or NO_MATCH if that ends the walk. */
static int move_cost(const struct key_place *key, int moves)
{
    for (int back = 1; back <= STROKE_MAX && back < moves; back++)
        if (same_move(key, key - back))
            return back * SAME_MOVE_COST;
    if (are_neighbours(key - 1, key))
        return TURN_COST;
    if (takes_two_rows_in_turns(key, moves) || begins_a_new_stroke(key, moves))
        return JUMP_COST;
    return NO_MATCH;
}

static int shift_cost(const struct key_place *key, int moves)
{
    if (key->shifted == key[-1].shifted)
        return 0;
    if (moves > 1 && key->shifted == key[-2].shifted)
        return SAME_MOVE_COST;
    return SHIFT_COST;
}

static void walk_on(int layout, const struct glyphs *glyphs, int start,
                    const struct piece_sink *sink)
{
    struct key_place keys[WALK_MAX];
    int cost = FIRST_KEY_COST, most = smaller(WALK_MAX, glyphs->count - start);

    if (!locate(layout, &glyphs->at[start], &keys[0]))
        return;
    if (layout >= USUAL_KEYBOARDS)
        cost += RARE_KEYBOARD_COST;
    for (int moves = 1; moves < most && locate(layout, &glyphs->at[start + moves], &keys[moves]);
         moves++) {
        int step = move_cost(&keys[moves], moves);

        if (step == NO_MATCH)
            return;
        cost += step + shift_cost(&keys[moves], moves);
        if (moves + 1 >= WALK_MIN)
            offer_pattern(sink, PIECE_KEYBOARD, start, start + moves + 1, cost);
    }
}

void find_walks(const struct glyphs *glyphs, int start, const struct piece_sink *sink)
{
    for (int layout = 0; layout < KEYBOARDS && start + WALK_MIN <= glyphs->count; layout++)
        walk_on(layout, glyphs, start, sink);
}
