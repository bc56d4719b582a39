/* SPDX-License-Identifier: BSD-3-Clause */
#include "guess/passphrase.h"

#include "filter/bytes.h"

/* The allowance is how far under FOUR_WORDS_COST chance may bring four words. */
enum {
    ALLOWANCE_FROM = 11, /* glyphs; four words are seldom so short */
    ALLOWANCE_PER_GLYPH = 2 * BIT,
    ALLOWANCE_PER_ACCENT = 3 * BIT,
    SEPARATOR_SHARE = 1 * BIT, /* of the cost, which is not the words' own */
};

/* Its upper bound, by the signs of a sentence. With more signs than this, it is a sentence. */
static const int allowances[] = {10 * BIT, 11 * BIT, 7 * BIT};

/* How many runs of letters the password has, or 0 if it has anything but one separator between. */
static int count_runs(const struct glyphs *glyphs)
{
    int runs = 1;

    for (int i = 0; i < glyphs->count; i++) {
        if (glyphs->at[i].class == CLASS_LETTER)
            continue;
        if (!glyph_is_separator(&glyphs->at[i]) || i == 0 || i + 1 == glyphs->count ||
            glyphs->at[i - 1].class != CLASS_LETTER)
            return 0;
        runs++;
    }
    return runs;
}

static bool is_stray(const struct split *split, int i)
{
    return i >= 0 && i < split->count && split->pieces[i].kind == PIECE_CHARACTER;
}

/* A function word is one sign, and a word of one or two letters is another. */
static size_t signs_of_a_sentence(const struct glyphs *glyphs, const struct split *split, int runs)
{
    size_t signs = 0;

    for (int i = 0; i < split->count; i++) {
        const struct piece *piece = &split->pieces[i];

        if (piece->kind != PIECE_WORD || piece->cost >= WORD_COST_MIN)
            continue;
        signs++;
        /* Beside a stray letter, as in "g as", a short one is chance. */
        signs += runs == 1 && piece->end - piece->start <= 2 && !is_stray(split, i - 1) &&
                 !is_stray(split, i + 1);
    }
    for (int i = 0, start = 0; runs > 1 && i <= glyphs->count; i++) {
        if (i == glyphs->count || glyphs->at[i].class != CLASS_LETTER) {
            signs += i - start <= 2 && glyphs->at[i - 1].folded < 0x80;
            start = i + 1;
        }
    }
    return signs;
}

bool may_be_four_words(const struct glyphs *glyphs, const struct split *split)
{
    int runs = count_runs(glyphs);
    int allowance = ALLOWANCE_PER_GLYPH * (glyphs->count - ALLOWANCE_FROM);

    if ((runs != 1 && runs != 4) || split->count < 3)
        return false;
    for (int i = 0; i < split->count; i++)
        if (is_long_pattern(&split->pieces[i]))
            return false;
    for (int i = 0; i < glyphs->count; i++)
        allowance += glyph_is_accented(&glyphs->at[i]) ? ALLOWANCE_PER_ACCENT : 0;

    size_t signs = signs_of_a_sentence(glyphs, split, runs);
    return signs < COUNT_OF(allowances) &&
           split->cost + smaller(allowance, allowances[signs] - (runs - 1) * SEPARATOR_SHARE) >=
               FOUR_WORDS_COST;
}
