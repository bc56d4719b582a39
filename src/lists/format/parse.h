/* SPDX-License-Identifier: BSD-3-Clause */
/* A chunk's lines into keys, for every format but tables, which rows.h reads. */
#ifndef BLOOMPW_LISTS_FORMAT_PARSE_H
#define BLOOMPW_LISTS_FORMAT_PARSE_H

#include "lists/format/entries.h"

/* Chunks may be parsed in any order. */
bool parse_chunk(struct parser *parser, const struct chunk *chunk, struct error *error);

#endif
