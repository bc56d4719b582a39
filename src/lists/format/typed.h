/* SPDX-License-Identifier: BSD-3-Clause */
/* What a line of a list that was typed by hand may mean. One too many costs next to nothing. */
#ifndef BLOOMPW_LISTS_FORMAT_TYPED_H
#define BLOOMPW_LISTS_FORMAT_TYPED_H

#include "lists/lines.h"

typedef void reading_taker(void *context, struct span reading);

/*
 * Shows `take` the whole line, each field without its quotes, what stands before and after each
 * separator, and each run of up to three words. Names also come with plain punctuation, joined,
 * and without accents. No text is left out. `line` is UTF-8.
 */
void read_typed_line(struct span line, reading_taker *take, void *context);

#endif
