/* SPDX-License-Identifier: BSD-3-Clause */
/* The formats of a list. A new one needs a row here and in parse.c, and a rule in detect.c. */
#ifndef BLOOMPW_LISTS_FORMAT_FORMATS_H
#define BLOOMPW_LISTS_FORMAT_FORMATS_H

#include "filter/key.h"

enum list_format {
    FORMAT_AUTO,
    FORMAT_PLAIN,
    FORMAT_COUNT_FIRST,
    FORMAT_COUNT_LAST,
    FORMAT_DICTIONARY,
    FORMAT_SHA1,
    FORMAT_NTLM,
    FORMAT_TABLE,
    FORMATS,
};

extern const struct format_traits {
    const char *name; /* for --format, or NULL */
    const char *description;
    enum key_kind hashes; /* the kind that its lines give, unless they are passwords */
    bool has_counts;      /* for --min-count */
    bool may_be_typed;    /* by hand; see typed.h */
    bool fits_a_column;   /* it may be named beside --column */
} list_formats[FORMATS];

static inline bool is_hashed(enum list_format format)
{
    return list_formats[format].hashes != KEY_UNKNOWN;
}

#endif
