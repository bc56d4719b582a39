/* SPDX-License-Identifier: BSD-3-Clause */
/*
 * The section BANS of pam_bloompw(8), written as plainly as can be and with no thought for speed.
 * Of the product it uses only what a character is: its folding, its class and its look-alikes.
 * Each name and each term must be within PASSWORD_MAX bytes.
 */
#ifndef BLOOMPW_TESTS_BAN_REFERENCE_H
#define BLOOMPW_TESTS_BAN_REFERENCE_H

#include <stdbool.h>

bool reference_lines_ban(const char *lines, const char *password);
bool reference_words_ban(const char *words, const char *password);

/* As the whole password; or anywhere, if the name or a word has this length and that is not 0. */
bool reference_name_bans(const char *name, int name_from, int word_from, const char *password);

#endif
