/* SPDX-License-Identifier: BSD-3-Clause */
/* The passwords that composition rules and laziness make of a word or a name. */
#ifndef BLOOMPW_AUDIT_VARIANTS_H
#define BLOOMPW_AUDIT_VARIANTS_H

#include "policy/stringlist.h"

/* Adds a copy to the list, or exits. */
void add_candidate(struct string_list *candidates, const char *password);

/*
 * Adds each entry with a capital, the first `decorated` words with all endings and substitutions,
 * and five times as many with the commonest endings.
 */
void add_variants(struct string_list *candidates, size_t decorated);

/* The empty password, and the account's name and its holder's with the usual endings. */
void add_own_names(struct string_list *candidates, const char *user);

#endif
