/* SPDX-License-Identifier: BSD-3-Clause */
/* Candidates for an audit, and trying them against accounts' hashes. */
#ifndef BLOOMPW_AUDIT_CANDIDATES_H
#define BLOOMPW_AUDIT_CANDIDATES_H

#include "audit/shadow.h"
#include "lists/format/plan.h"
#include "policy/stringlist.h"
#include "util/report.h"

/* Appends the first `top` passwords of the list. */
bool candidates_read(struct string_list *candidates, char *path, struct list_options options,
                     uint64_t top, struct error *error);

/*
 * Changes STANDING_HASHED to STANDING_COMMON, STANDING_EMPTY or STANDING_UNKNOWN_SCHEME where that
 * is so. Which candidate matched is not kept.
 */
void try_candidates(struct shadow *shadow, const struct string_list *candidates, bool own_names,
                    unsigned threads);

/*
 * Adds each entry with a capital, the first `decorated` words with all endings and substitutions,
 * and five times as many with the commonest endings.
 */
void add_variants(struct string_list *candidates, size_t decorated);

/* The word as it is written, and with all the usual endings or only the commonest. */
void add_site_word(struct string_list *candidates, const char *word, bool has_all_endings);

/* The empty password, and the account's name and its holder's with the usual endings. */
void add_own_names(struct string_list *candidates, const char *user);

/* Adds at most `most` banned words: those of the settings, and then those of the lists. */
void read_site_words(struct string_list *words, size_t most, struct listener listener);

#endif
