/* SPDX-License-Identifier: BSD-3-Clause */
/* Bytes that belong to somebody else. */
#ifndef BLOOMPW_LISTS_SPAN_H
#define BLOOMPW_LISTS_SPAN_H

#include "filter/text.h"

#include <string.h>

struct span {
    const char *bytes;
    size_t size;
};

static inline struct span span_of(const char *bytes, size_t size)
{
    return (struct span){.bytes = bytes, .size = size};
}

static inline struct span span_between(const char *start, const char *end)
{
    return span_of(start, (size_t)(end - start));
}

static inline struct span span_after(struct span span, size_t skipped)
{
    return span_of(span.bytes + skipped, span.size - skipped);
}

static inline struct span span_trim(struct span span)
{
    while (span.size > 0 && ascii_is_space(span.bytes[span.size - 1]))
        span.size--;
    while (span.size > 0 && ascii_is_space(span.bytes[0]))
        span = span_after(span, 1);
    return span;
}

static inline bool span_starts_with(struct span span, const char *text)
{
    return span.size >= strlen(text) && memcmp(span.bytes, text, strlen(text)) == 0;
}

#endif
