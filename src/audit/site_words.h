/* SPDX-License-Identifier: BSD-3-Clause */
/* The words that this site bans, which its users are the likeliest to have chosen. */
#ifndef BLOOMPW_AUDIT_SITE_WORDS_H
#define BLOOMPW_AUDIT_SITE_WORDS_H

#include "util/report.h"

/* Adds at most `most` words: those of the settings, and then those of the directory of lists. */
void read_site_words(struct string_list *words, size_t most);

#endif
