/* SPDX-License-Identifier: BSD-3-Clause */
/* A table's chunks into keys. */
#ifndef BLOOMPW_LISTS_FORMAT_ROWS_H
#define BLOOMPW_LISTS_FORMAT_ROWS_H

#include "lists/format/entries.h"
#include "lists/format/table.h"

/* The chunks come in order, with the same `row`. `first_line` counts from 0. */
bool parse_table_chunk(struct parser *parser, const struct chunk *chunk, struct row *row,
                       uint64_t first_line, struct error *error);

#endif
