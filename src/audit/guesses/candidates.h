/* SPDX-License-Identifier: BSD-3-Clause */
/* Guesses that are written out: those of lists, of the site and of an account. */
#ifndef BLOOMPW_AUDIT_GUESSES_CANDIDATES_H
#define BLOOMPW_AUDIT_GUESSES_CANDIDATES_H

#include "lists/format/plan.h"
#include "policy/stringlist.h"
#include "util/report.h"

/* Appends the first `top` passwords of the list. */
bool candidates_read(struct string_list *candidates, char *path, struct list_options options,
                     uint64_t top, struct error *error);

/*
 * Adds each entry with a capital, the first `decorated` words with all endings and substitutions,
 * and five times as many with the commonest endings.
 */
void add_variants(struct string_list *candidates, size_t decorated);

/* The word as it is written, and with all the usual endings or only the commonest. */
void add_site_word(struct string_list *candidates, const char *word, bool has_all_endings);

/* Each word as password sprayers try it, the likeliest forms of all words first. */
void add_sprayed(struct string_list *candidates, const struct string_list *words);

/* Is given each form of a word. A zero byte follows it, and it is shorter than PASSWORD_MAX. */
struct form_sink {
    void (*take)(void *context, const char *form, size_t size);
    void *context;
};

/* The account's name and its holder's, which may be NULL, with the usual endings. */
void make_own_names(struct form_sink sink, const char *user, const char *full_name);

/* Adds at most `most` banned words: those of the settings, and then those of the lists. */
void read_site_words(struct string_list *words, size_t most, struct listener listener);

int this_year(void);

#endif
