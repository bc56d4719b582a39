/* SPDX-License-Identifier: BSD-3-Clause */
/* Reading the shipped guesses.txt. data/guesses.txt describes its lines. */
#ifndef BLOOMPW_AUDIT_GUESSES_TABLES_H
#define BLOOMPW_AUDIT_GUESSES_TABLES_H

#include "audit/guesses/stock.h"
#include "util/report.h"

/* The parts that its lines only use must be filled already. It cuts `text` up. */
bool read_tables(struct stock *stock, char *text, const char *path, int year, struct error *error);

#endif
