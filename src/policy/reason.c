/* SPDX-License-Identifier: BSD-3-Clause */
#include "policy/reason.h"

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

/* How many glyphs each reason explains. Returns how many words are among the pieces. */
static int measure(const struct glyphs *password, const struct split *split, int *explained,
                   bool *has_run)
{
    int words = 0;

    for (const struct piece *piece = split->pieces; piece < split->pieces + split->count; piece++) {
        enum reason reason = reason_for_kind(piece->kind);
        int length = piece->end - piece->start, letters = 0;

        for (int i = piece->start; reason == REASON_DISGUISED && i < piece->end; i++) {
            letters += password->at[i].class == CLASS_LETTER;
            *has_run |= password->at[i].folded == ' ';
        }
        if (reason == REASON_DISGUISED && length < CHOICE_MIN &&
            (glyphs_cut_a_run(password, piece->start) || glyphs_cut_a_run(password, piece->end)))
            continue;
        explained[reason] += length;
        words += letters > 1;
    }
    return words;
}

enum reason reason_for_split(const struct glyphs *password, const struct split *split, int minbits)
{
    int explained[REASONS] = {0}, letters = 0, kinds = 0;
    bool has_run = false;
    int words = measure(password, split, explained, &has_run);
    enum reason own = REASON_HOST, pattern = REASON_DATE;

    for (const struct glyph *glyph = password->at; glyph < password->at + password->count;
         glyph++) {
        letters += glyph->class == CLASS_LETTER;
        kinds |= 1 << (glyph->upper ? CLASS_SYMBOL + 1 : glyph->class);
    }
    for (enum reason reason = REASON_DATE; reason <= REASON_OLD; reason++) {
        enum reason *best = reason < REASON_HOST ? &pattern : &own;

        *best = explained[reason] >= explained[*best] ? reason : *best;
    }

    int by_words = explained[REASON_DISGUISED];
    bool is_mostly_pattern = 2 * explained[pattern] >= password->count;
    if (explained[own] > 0 && 2 * explained[own] >= by_words &&
        4 * explained[own] >= explained[pattern])
        return own;
    if (split->cost < split->brute_force && is_mostly_pattern &&
        (pattern == REASON_REPEAT || explained[pattern] > 2 * by_words))
        return pattern;
    if (split->cost < split->brute_force && by_words > 0 && 3 * by_words >= password->count &&
        3 * by_words >= 2 * letters)
        return words < 2 || split->longest_word >= by_words ? REASON_DISGUISED
               : has_run                                    ? REASON_PHRASE
                                                            : REASON_JOINED;
    if (split->cost < split->brute_force && is_mostly_pattern)
        return pattern;
    return split->brute_force < (minbits - CHANCE_BITS) * BIT &&
                   __builtin_popcount((unsigned)kinds) <= 2
               ? REASON_LENGTH
               : REASON_GUESSABLE;
}
