/* SPDX-License-Identifier: BSD-3-Clause */
/* Names and terms of any length, folded as the glyphs of a password are. */
#ifndef BLOOMPW_GUESS_SPELLING_H
#define BLOOMPW_GUESS_SPELLING_H

#include "guess/glyphs.h"

/*
 * A text that is not ASCII counts in two spellings. The plain one has no marks, and a mere symbol
 * where a sign would fold to letters.
 */
enum spelling { SPELLING_FULL, SPELLING_PLAIN, SPELLINGS };

struct speller {
    enum spelling spelling;
    bool (*take)(void *context, int32_t folded);
    void *context;
};

/*
 * Shows the speller each folded character, until it returns false. Returns whether it got to the
 * end. There are at most two for each byte. `room` is scratch space.
 */
bool spell(const char *bytes, size_t size, struct text *room, struct speller speller);

/* The bare letters that a password's glyphs can be read as. It may seem to hold others too. */
struct letter_set {
    uint8_t bits[1 << 13];
};

void letter_set_fill(struct letter_set *set, const struct glyphs *password);

static inline bool letter_set_has(const struct letter_set *set, int32_t bare)
{
    return set->bits[(size_t)bare / 8 % sizeof set->bits] >> (bare % 8) & 1;
}

#endif
