/* SPDX-License-Identifier: BSD-3-Clause */
/* Splitting a line into words, much as a shell does. */
#ifndef BLOOMPW_UTIL_SHELL_WORDS_H
#define BLOOMPW_UTIL_SHELL_WORDS_H

/* Cuts out the next word, or is NULL. A closed quote counts at the start of a word or a value. */
char *next_shell_word(char **rest);

#endif
