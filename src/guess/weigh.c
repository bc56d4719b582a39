/* SPDX-License-Identifier: BSD-3-Clause */
#include "guess/weigh.h"

#include "filter/bytes.h"
#include "guess/passphrase.h"

/*
 * The cheapest of many splits flatters any string, a random one too. So a split must beat brute
 * force by a margin, which grows with each sign of chance in it. docs/variants.md has the effect.
 */
enum {
    DOUBT_LEAST = 85,
    DOUBT_OF_CUT = 1 * BIT,    /* between two pieces, where nothing marks it */
    DOUBT_OF_LETTER = 1 * BIT, /* that nothing explains */
    DOUBT_OF_CHANGE = 1 * BIT, /* between letters, digits and symbols */
    DOUBT_OF_RETURN = 1 * BIT, /* from a digit to a letter */
    DOUBT_OF_CAPITAL = 35,     /* after the first glyph */
    /* How far the margin may reach beyond the limit. A longer string is less often cheap by chance.
     */
    REACH_LEAST = 5 * BIT,
    REACH_PER_GLYPH = 15,
    REACH_FROM = 10,
    /* Letters and then digits that are this cheap fall to brute force, whoever chose them. */
    FEEBLE_COST = 385,
};

/* How much each kind says about how a password was made. Of two that tie, the earlier is named. */
static const struct trait {
    enum piece_kind kind;
    int weight;
    bool is_local; /* the site or the account knows it, so that the model has no say against it */
} traits[] = {
    {.kind = PIECE_OLD, .weight = 4, .is_local = true},
    {.kind = PIECE_USER, .weight = 4, .is_local = true},
    {.kind = PIECE_GECOS, .weight = 4, .is_local = true},
    {.kind = PIECE_BADWORD, .weight = 4, .is_local = true},
    {.kind = PIECE_HOST, .weight = 4, .is_local = true},
    {.kind = PIECE_REPEAT, .weight = 2, .is_local = false},
    {.kind = PIECE_ENTRY, .weight = 2, .is_local = true},
    {.kind = PIECE_WORD, .weight = 2, .is_local = false},
    {.kind = PIECE_LETTERS, .weight = 2, .is_local = false},
    {.kind = PIECE_DATE, .weight = 1, .is_local = false},
    {.kind = PIECE_KEYBOARD, .weight = 1, .is_local = false},
    {.kind = PIECE_SEQUENCE, .weight = 1, .is_local = false},
};

/*
 * Without the model's word on chance, pieces must account for at least as much as is left over;
 * otherwise this would be a rule about length and classes. Digits, symbols and a word's last two
 * letters are what people decorate and inflect with, so they weigh half as much as other letters.
 */
static bool pieces_explain_it(const struct glyphs *glyphs, const struct split *split,
                              const int *sizes, bool local_only)
{
    int explained = 0, left = 0, since_piece = GLYPHS_MAX;
    bool has_local = false;

    for (const struct trait *trait = traits; trait < traits + COUNT_OF(traits); trait++) {
        explained += 2 * sizes[trait->kind];
        has_local |= trait->is_local && sizes[trait->kind] > 0;
    }
    for (const struct piece *piece = split->pieces; piece < split->pieces + split->count; piece++) {
        since_piece = piece->kind == PIECE_CHARACTER ? since_piece + 1 : 0;
        if (since_piece > 0)
            left += glyphs->at[piece->start].class == CLASS_LETTER && since_piece > 2 ? 2 : 1;
    }
    return explained > 0 && explained >= left && (has_local || !local_only);
}

static int doubt_of_pieces(const struct glyphs *glyphs, const struct split *split)
{
    int doubt = 0;

    for (const struct piece *piece = split->pieces; piece < split->pieces + split->count; piece++) {
        bool unexplained = piece->kind == PIECE_CHARACTER;

        if (glyphs_cut_a_run(glyphs, piece->start) &&
            !(unexplained && piece[-1].kind == PIECE_CHARACTER))
            doubt += DOUBT_OF_CUT;
        if (unexplained && glyphs->at[piece->start].class == CLASS_LETTER)
            doubt += DOUBT_OF_LETTER;
    }
    return doubt;
}

/* As in ThisIsMyHouse1: each letter is in a word, and each word has its capital. */
static bool is_title_case(const struct glyphs *glyphs, const struct split *split)
{
    for (const struct piece *piece = split->pieces; piece < split->pieces + split->count; piece++) {
        const struct glyph *first = &glyphs->at[piece->start];

        if (first->class == CLASS_LETTER && !(first->upper && piece->kind == PIECE_WORD))
            return false;
    }
    return true;
}

static bool is_a_persons_choice(const struct glyphs *glyphs, const struct split *split, int limit)
{
    bool is_title = is_title_case(glyphs, split);
    int doubt = DOUBT_LEAST + (is_title ? 0 : doubt_of_pieces(glyphs, split)), changes = 0;
    int reach =
        REACH_LEAST + REACH_PER_GLYPH * (glyphs->count - smaller(glyphs->count, REACH_FROM));
    const struct piece *piece = split->pieces;

    for (int i = 1; i < glyphs->count; i++) {
        const struct glyph *glyph = &glyphs->at[i];

        piece += i == piece->end;
        if (glyph->folded == ' ' || glyph[-1].folded == ' ' ||
            (i > piece->start && is_long_pattern(piece)))
            continue;
        changes += glyph->class != glyph[-1].class;
        doubt +=
            glyph->class == CLASS_LETTER && glyph[-1].class == CLASS_DIGIT ? DOUBT_OF_RETURN : 0;
        if (glyph->upper && !glyph[-1].upper && !(is_title && i == piece->start))
            doubt += DOUBT_OF_CAPITAL;
    }
    return (split->cost < FEEBLE_COST && changes <= 1) ||
           split->cost + doubt + changes * DOUBT_OF_CHANGE <=
               smaller(glyphs_brute_force_cost(glyphs), limit + reach);
}

enum piece_kind weigh_split(const struct glyphs *glyphs, const struct split *split, int limit,
                            bool has_model)
{
    bool is_human = has_model && is_a_persons_choice(glyphs, split, limit) &&
                    !(limit <= FOUR_WORDS_COST && may_be_four_words(glyphs, split));
    int sizes[PIECE_KINDS] = {0}, most = 0;
    enum piece_kind main = PIECE_CHARACTER;

    for (int i = 0; i < split->count; i++)
        sizes[split->pieces[i].kind] += split->pieces[i].end - split->pieces[i].start;
    if (split->cost >= limit || !(is_human || pieces_explain_it(glyphs, split, sizes, has_model)))
        return PIECE_KINDS;
    for (const struct trait *trait = traits; trait < traits + COUNT_OF(traits); trait++) {
        if (trait->weight * sizes[trait->kind] > most) {
            most = trait->weight * sizes[trait->kind];
            main = trait->kind;
        }
    }
    return main;
}
