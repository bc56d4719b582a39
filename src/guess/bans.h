/* SPDX-License-Identifier: BSD-3-Clause */
/*
 * Whether a password breaks a ban, as pam_bloompw(8) defines one. The search is exact: it has no
 * costs and no limit. It takes each character of a term once, and keeps the set of all places in
 * the password that the term can have reached.
 */
#ifndef BLOOMPW_GUESS_BANS_H
#define BLOOMPW_GUESS_BANS_H

#include "guess/terms.h"

/* Bit n stands for the place before glyph n, or for that glyph. */
struct places {
    uint64_t bits[GLYPHS_MAX / 64 + 1];
};

/* It tells much of the password, so the owner wipes it. */
struct ban_search {
    const struct glyphs *password;
    int words;                    /* of `bits` that are in use */
    struct places itself[0x80];   /* the glyphs whose bare letter is this ASCII character */
    struct places look_alike[26]; /* those that may stand for this letter */
    struct places symbols;        /* which may stand inside any term */
    struct places digits;         /* which may stand inside a long one */
    struct places marks;          /* which may also follow its last letter */
    int start, end;               /* of the password without the blanks at its ends */
};

/* `password` must outlast the search. */
void ban_search_begin(struct ban_search *search, const struct glyphs *password);

bool breaks_ban(const struct ban_search *search, const struct term *term);

#endif
