/* SPDX-License-Identifier: BSD-3-Clause */
#include "guess/bans.h"

#include <string.h>

/* With digits or doubled letters left out, a shorter term would turn up by chance. */
enum { PADDED_MIN = 5 };

static void add_place(struct places *places, int place)
{
    places->bits[place / 64] |= UINT64_C(1) << (place % 64);
}

static bool has_place(const struct places *places, int place)
{
    return places->bits[place / 64] >> (place % 64) & 1;
}

static void note_glyph(struct ban_search *search, int at)
{
    const struct glyph *glyph = &search->password->at[at];

    if (glyph->bare < 0x80)
        add_place(&search->itself[glyph->bare], at);
    if (glyph->second_twin)
        add_place(&search->itself[(int)glyph->second_twin], at);
    for (int which = 0; which < LOOK_ALIKES && glyph->looks_like[which]; which++)
        add_place(&search->look_alike[glyph->looks_like[which] - 'a'], at);
    if (glyph->class == CLASS_SYMBOL || glyph->is_mark || glyph->is_of_sign)
        add_place(&search->symbols, at);
    if (glyph->class == CLASS_DIGIT)
        add_place(&search->digits, at);
    if (glyph->is_mark)
        add_place(&search->marks, at);
}

void ban_search_begin(struct ban_search *search, const struct glyphs *password)
{
    memset(search, 0, sizeof *search);
    search->password = password;
    search->words = password->count / 64 + 1;
    for (int at = 0; at < password->count; at++)
        note_glyph(search, at);
    search->end = password->count;
    while (search->end > 0 && password->at[search->end - 1].folded <= ' ')
        search->end--;
    while (search->start < search->end && password->at[search->start].folded <= ' ')
        search->start++;
}

/* The glyphs that can be read as this character of a term. */
static struct places glyphs_for(const struct ban_search *search, int32_t point, bool in_disguise)
{
    struct places glyphs = {.bits = {0}};

    if (point < 0x80)
        glyphs = search->itself[point];
    for (int at = 0; point >= 0x80 && at < search->password->count; at++)
        if (search->password->at[at].bare == point)
            add_place(&glyphs, at);
    for (int i = 0; in_disguise && point >= 'a' && point <= 'z' && i < search->words; i++)
        glyphs.bits[i] |= search->look_alike[point - 'a'].bits[i];
    return glyphs;
}

/* Keeps the places before one of `glyphs`, and moves them past it. False if none is left. */
static bool read_one(struct places *live, const struct places *glyphs, int words)
{
    uint64_t carry = 0, any = 0;

    for (int i = 0; i < words; i++) {
        uint64_t kept = live->bits[i] & glyphs->bits[i];

        live->bits[i] = kept << 1 | carry;
        carry = kept >> 63;
        any |= kept;
    }
    return any != 0;
}

/*
 * Adds the places that are reached over any number of `glyphs`. Adding a bit to a row of set bits
 * changes each of them from there on, and the bit after the row: just those places.
 */
static void pass_over(struct places *live, const struct places *glyphs, int words)
{
    bool carry = false;

    for (int i = 0; i < words; i++) {
        uint64_t rows = glyphs->bits[i], sum;
        bool overflows = __builtin_add_overflow(rows, live->bits[i] & rows, &sum);

        carry = __builtin_add_overflow(sum, (uint64_t)carry, &sum) || overflows;
        live->bits[i] |= sum ^ rows;
    }
}

/* One way to look for a term. */
struct manner {
    bool in_disguise;
    bool is_padded; /* digits, and a character again, may follow each of its characters */
    bool backwards;
};

/* The glyphs that may stand after a character of a term, given those that can be read as it. */
static struct places glyphs_after(const struct ban_search *search, const struct places *same,
                                  struct manner manner)
{
    struct places glyphs = search->symbols;

    for (int i = 0; manner.is_padded && i < search->words; i++)
        glyphs.bits[i] |= search->digits.bits[i] | same->bits[i];
    return glyphs;
}

/* Moves `live` from where the term may begin to where it can end. False if that is nowhere. */
static bool follow_term(const struct ban_search *search, const struct term *term,
                        struct manner manner, struct places *live)
{
    struct places between = {.bits = {0}};

    for (int i = 0; i < term->count; i++) {
        int32_t point = term->points[i];

        if (manner.backwards)
            point = term->points[term->count - 1 - i];
        if (point == TERM_BREAK)
            continue;

        struct places glyphs = glyphs_for(search, point, manner.in_disguise);
        pass_over(live, &between, search->words);
        if (!read_one(live, &glyphs, search->words))
            return false;
        between = glyphs_after(search, &glyphs, manner);
    }
    return true;
}

static bool contains(const struct ban_search *search, const struct term *term, bool backwards)
{
    struct manner manner = {
        .in_disguise = true, .is_padded = term->length >= PADDED_MIN, .backwards = backwards};
    struct places live;

    memset(&live, 0xFF, sizeof live);
    return follow_term(search, term, manner, &live);
}

static bool is_whole(const struct ban_search *search, const struct term *term, bool backwards)
{
    struct places live = {.bits = {0}};

    add_place(&live, search->start);
    if (!follow_term(search, term, (struct manner){.backwards = backwards}, &live))
        return false;
    pass_over(&live, &search->marks, search->words);
    return has_place(&live, search->end);
}

bool breaks_ban(const struct ban_search *search, const struct term *term)
{
    if (term->use == TERM_PARTS || term->length > search->password->count)
        return false;
    if (term->use == TERM_BANNED_ANYWHERE)
        return contains(search, term, false) || contains(search, term, true);
    return is_whole(search, term, false) || is_whole(search, term, true);
}
