/* SPDX-License-Identifier: BSD-3-Clause */
/* The shipped data, as parts of guesses. What is missing or damaged is an error. */
#ifndef BLOOMPW_AUDIT_GUESSES_SHIPPED_H
#define BLOOMPW_AUDIT_GUESSES_SHIPPED_H

#include "audit/guesses/stock.h"
#include "util/report.h"

/* The installed file or, for a tool that is run where it was built, its own. Free it. */
char *shipped_path(const char *name);

bool has_thin_data(void);

/* The shipped list of passwords, commonest first. */
bool read_shipped_list(struct texts *list, struct error *error);

/* Fills the part "listed", and adds the recipe that tries it as it stands. */
void stock_add_listed(struct stock *stock, const struct texts *list);

/* Fills "word", "short" and "other" from the list's head and from the model. */
bool stock_add_words(struct stock *stock, const struct texts *list, struct error *error);

/* Call it last, since the tables make parts of the others. */
bool stock_add_tables(struct stock *stock, struct error *error);

/* About the logarithm of a place in a list, which counts from 0. */
static inline unsigned bits_of_rank(size_t rank)
{
    return 63 - (unsigned)__builtin_clzll(rank + 1);
}

#endif
