/* SPDX-License-Identifier: BSD-3-Clause */
/* The ways in which programs write a character, or a whole entry, as hexadecimal digits. */
#ifndef BLOOMPW_LISTS_FORMAT_ESCAPES_H
#define BLOOMPW_LISTS_FORMAT_ESCAPES_H

#include "lists/lines.h"

/* Anything that is not exactly $HEX[pairs of digits] is a password as it stands. */
bool is_hex_entry(struct span text);

/* If the result is longer than PASSWORD_MAX, only its size counts. */
struct span decode_hex_entry(struct span text, char out[PASSWORD_MAX]);

/*
 * Decodes the numeric escapes of JSON and Python, and those for a tab and a slash. A quote or a
 * backslash keeps a backslash in front of it. `out` has room for the line.
 */
struct span without_escapes(struct span line, char *out);

#endif
