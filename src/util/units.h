/* SPDX-License-Identifier: BSD-3-Clause */
/* Numbers as people read them. Each macro's result lasts until the end of the enclosing block. */
#ifndef BLOOMPW_UTIL_UNITS_H
#define BLOOMPW_UTIL_UNITS_H

#include "filter/key.h"

enum { UNIT_TEXT = 64 };

#define MIB (UINT64_C(1) << 20)

#define WITH_COMMAS(value) format_with_commas(value, (char[UNIT_TEXT]){0}) /* 1,048,576 */
#define BYTES(value) format_bytes(value, (char[UNIT_TEXT]){0})             /* 1.8 GiB */
#define DURATION(value) format_duration(value, (char[UNIT_TEXT]){0})       /* 3 min 20 s */
#define ODDS(value) format_odds(value, (char[UNIT_TEXT]){0})               /* 1 in 46 */

#define COUNTED(value, noun)                                                                       \
    format_counted(value, noun, noun "s", (char[UNIT_TEXT]){0}) /* 2 files */
#define ENTRIES(value) format_counted(value, "entry", "entries", (char[UNIT_TEXT]){0})

const char *format_counted(uint64_t count, const char *one, const char *many, char out[UNIT_TEXT]);
const char *format_with_commas(uint64_t count, char out[UNIT_TEXT]);
const char *format_bytes(uint64_t bytes, char out[UNIT_TEXT]);
const char *format_duration(double seconds, char out[UNIT_TEXT]);
const char *format_odds(double rate, char out[UNIT_TEXT]);

static inline const char *key_kind_name(enum key_kind kind)
{
    return kind == KEY_FOLDED ? "folded" : kind == KEY_SHA1 ? "sha1" : "ntlm";
}

static inline uint64_t least_of(uint64_t a, uint64_t b)
{
    return a < b ? a : b;
}

static inline uint64_t most_of(uint64_t a, uint64_t b)
{
    return a > b ? a : b;
}

#endif
