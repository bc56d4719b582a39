/* SPDX-License-Identifier: BSD-3-Clause */
/* The passwords that composition rules and laziness make of a word or a name. */
#ifndef BLOOMPW_AUDIT_VARIANTS_H
#define BLOOMPW_AUDIT_VARIANTS_H

#include "policy/stringlist.h"

/*
 * Adds each entry with a capital, the first `decorated` words with all endings and substitutions,
 * and five times as many with the commonest endings.
 */
void add_variants(struct string_list *candidates, size_t decorated);

/* The word as it is written, and with all the usual endings or only the commonest. */
void add_site_word(struct string_list *candidates, const char *word, bool has_all_endings);

/* The empty password, and the account's name and its holder's with the usual endings. */
void add_own_names(struct string_list *candidates, const char *user);

#endif
