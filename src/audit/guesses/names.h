/* SPDX-License-Identifier: BSD-3-Clause */
/* The guesses that are made of one account's own names. */
#ifndef BLOOMPW_AUDIT_GUESSES_NAMES_H
#define BLOOMPW_AUDIT_GUESSES_NAMES_H

#include "audit/accounts/accounts.h"
#include "audit/guesses/stock.h"

/* Its login in two spellings, three words of its holder's name, and its domain. */
enum { OWN_NAMES_MAX = 6, SINGLE_GUESSES_MAX = 3 };

/* It holds a guess, so its user wipes it. */
struct own_guesses {
    size_t count;
    const struct texts *endings;
    size_t single_count, name_count;
    char singles[SINGLE_GUESSES_MAX][2 * WORD_BYTES_MAX], names[OWN_NAMES_MAX][2 * WORD_BYTES_MAX];
    char text[PASSWORD_MAX];
};

/* The most that any account has. */
static inline size_t own_guesses_max(const struct texts *endings)
{
    return endings->count == 0 ? 0 : SINGLE_GUESSES_MAX + 2 * OWN_NAMES_MAX * endings->count;
}

/* `endings` begin with the empty one. */
void own_guesses_make(struct own_guesses *own, const struct audited *account,
                      const struct texts *endings);

/* The likeliest come first. A zero byte follows it, and it lasts until the next call. */
struct span own_guess(struct own_guesses *own, size_t index);

#endif
