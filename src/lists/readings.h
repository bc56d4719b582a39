/* SPDX-License-Identifier: BSD-3-Clause */
/* What a line of a list that was typed by hand may mean. A reading too many costs next to nothing.
 */
#ifndef BLOOMPW_LISTS_READINGS_H
#define BLOOMPW_LISTS_READINGS_H

#include "lists/lines.h"

/* No line gives more readings than this for each of its bytes. */
enum { READINGS_PER_BYTE = 20 };

/* `is_main` marks a whole field without its decoration, which is most likely what was meant. */
typedef void reading_taker(void *context, struct span reading, bool is_main);

/*
 * Shows `take` each field of the line, and each run of up to three of its words: as written, with
 * plain punctuation, joined, and without accents. A comment gives nothing. `line` is UTF-8.
 */
void read_generously(struct span line, reading_taker *take, void *context);

#endif
