/* SPDX-License-Identifier: BSD-3-Clause */
/* Walks on the keyboards that the estimate knows. */
#ifndef BLOOMPW_AUDIT_GUESSES_WALKS_H
#define BLOOMPW_AUDIT_GUESSES_WALKS_H

#include "audit/guesses/stock.h"

/* Fills the part "walk" with rows of straight strokes, such as qwer, 1q2w3e and 1qaz@WSX. */
void stock_add_walks(struct stock *stock);

#endif
