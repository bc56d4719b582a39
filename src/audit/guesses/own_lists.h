/* SPDX-License-Identifier: BSD-3-Clause */
/* The lists that an audit is given or finds on the site, and the words of the settings. */
#ifndef BLOOMPW_AUDIT_GUESSES_OWN_LISTS_H
#define BLOOMPW_AUDIT_GUESSES_OWN_LISTS_H

#include "audit/guesses/texts.h"
#include "lists/passwords.h"
#include "site/plan.h"

/* Zero it to start. */
struct own_lists {
    struct password_source *sources;
    char **options_texts;
    size_t count;
};

/* It is an error if such a list cannot be read, or holds hashes. */
void own_lists_add(struct own_lists *lists, const char *path, struct list_options options);

/*
 * Adds the site's lists of passwords, to be read as `update` reads them with these options. The
 * options' listener is told of those that cannot be read.
 */
void own_lists_add_sites(struct own_lists *lists, const struct job_options *options,
                         options_reader *read_list_options);

void own_lists_free(struct own_lists *lists);

/* The words that the settings ban or make cheap, each in the spellings of a typed list. */
void read_words_of_settings(struct texts *words, struct listener listener);

#endif
