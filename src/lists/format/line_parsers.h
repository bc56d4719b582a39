/* SPDX-License-Identifier: BSD-3-Clause */
/* The counts and hashes on a line. */
#ifndef BLOOMPW_LISTS_FORMAT_LINE_PARSERS_H
#define BLOOMPW_LISTS_FORMAT_LINE_PARSERS_H

#include "lists/format/plan.h"

/* Splits "  12 password" or "password 12". False if the line has no such count. */
bool split_count(struct span line, enum list_format format, struct span *password, uint64_t *count);

/* As parse_hash_line(), for a row such as "HASH",12: with quotes, and with any usual separator. */
bool parse_hash_row(struct span line, enum key_kind kind, struct key *key, uint64_t *count);

/* The number of hexadecimal digits that the span begins with. */
size_t count_hex_digits(struct span span);

/* 0 to 15, or -1. */
int hex_value(char digit);

/*
 * Reads "HASH" or "HASH:count", where `prefix` may stand for the first five digits. A missing count
 * is UINT64_MAX. `kind` is KEY_SHA1 or KEY_NTLM.
 */
bool parse_hash_line(struct span line, enum key_kind kind, const char *prefix, struct key *key,
                     uint64_t *count);

#endif
