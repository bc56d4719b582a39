/* SPDX-License-Identifier: BSD-3-Clause */
/* Which reason is true of a password that is too cheap. */
#include "policy/checks.h"

#include "guess/rule.h"

enum { CHOICE_MIN = 4 }; /* a shorter word in the middle of a run is there by chance */

enum reason reason_for_kind(enum piece_kind kind)
{
    static const enum reason reasons[PIECE_KINDS] = {
        [PIECE_WORD] = REASON_DISGUISED,    [PIECE_DATE] = REASON_DATE,
        [PIECE_KEYBOARD] = REASON_KEYBOARD, [PIECE_SEQUENCE] = REASON_SEQUENCE,
        [PIECE_REPEAT] = REASON_REPEAT,     [PIECE_ENTRY] = REASON_DISGUISED,
        [PIECE_HOST] = REASON_HOST,         [PIECE_BADWORD] = REASON_BADWORD,
        [PIECE_GECOS] = REASON_GECOS,       [PIECE_USER] = REASON_USER,
        [PIECE_OLD] = REASON_OLD,           [PIECE_DENIED] = REASON_CONTAINS,
    };

    return reasons[kind];
}

struct shares {
    int of[REASONS]; /* the glyphs that each reason explains */
    int words, letters;
    unsigned kinds; /* a bit for each class of characters, and one for capitals */
    bool has_run;   /* a piece is several words */
    bool is_plain;  /* it has nothing but letters, blanks and commas */
};

static struct shares measure(const struct glyphs *password, const struct split *split)
{
    struct shares shares = {.is_plain = true};

    for (const struct piece *piece = split->pieces; piece < split->pieces + split->count; piece++) {
        enum reason reason = reason_for_kind(piece->kind);
        int length = piece->end - piece->start, letters = 0;

        for (const struct glyph *at = &password->at[piece->start]; at < &password->at[piece->end];
             at++) {
            letters += at->class == CLASS_LETTER;
            shares.kinds |= 1U << (at->upper ? CLASS_SYMBOL + 1 : at->class);
            shares.has_run |= reason == REASON_DISGUISED && at->folded == ' ';
            shares.is_plain &= at->class == CLASS_LETTER || at->folded == ' ' || at->folded == ',';
        }
        shares.letters += letters;
        if (reason == REASON_DISGUISED && length < CHOICE_MIN &&
            (glyphs_cut_a_run(password, piece->start) || glyphs_cut_a_run(password, piece->end)))
            continue;
        shares.of[reason] += length;
        shares.words += reason == REASON_DISGUISED && letters > 1;
    }
    return shares;
}

static enum reason reason_for_words(const struct glyphs *password, const struct split *split,
                                    const struct shares *shares)
{
    if (split->longest_word == password->count && shares->is_plain)
        return REASON_WORD;
    if (shares->words < 2 || split->longest_word >= shares->of[REASON_DISGUISED])
        return REASON_DISGUISED;
    return shares->has_run ? REASON_PHRASE : REASON_JOINED;
}

enum reason reason_for_split(const struct glyphs *password, const struct split *split, int minbits)
{
    struct shares shares = measure(password, split);
    enum reason own = REASON_HOST, pattern = REASON_DATE;

    for (enum reason reason = REASON_DATE; reason <= REASON_OLD; reason++) {
        enum reason *best = reason < REASON_HOST ? &pattern : &own;

        *best = shares.of[reason] >= shares.of[*best] ? reason : *best;
    }

    int of_words = shares.of[REASON_DISGUISED];
    bool helps = split->cost < split->brute_force;
    bool is_pattern = helps && 2 * shares.of[pattern] >= password->count;
    bool is_words = helps && of_words > 0 && 3 * of_words >= password->count &&
                    3 * of_words >= 2 * shares.letters;

    if (shares.of[own] > 0 && 2 * shares.of[own] >= of_words &&
        4 * shares.of[own] >= shares.of[pattern])
        return own;
    if (is_pattern && (!is_words || pattern == REASON_REPEAT || shares.of[pattern] > 2 * of_words))
        return pattern;
    if (is_words)
        return reason_for_words(password, split, &shares);
    return split->brute_force < (minbits - CHANCE_BITS) * BIT &&
                   __builtin_popcount(shares.kinds) <= 2
               ? REASON_LENGTH
               : REASON_GUESSABLE;
}
