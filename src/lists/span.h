/* SPDX-License-Identifier: BSD-3-Clause */
/* Bytes that belong to somebody else. */
#ifndef BLOOMPW_LISTS_SPAN_H
#define BLOOMPW_LISTS_SPAN_H

#include "filter/format.h"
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

/*
 * A checksum that tells texts of different kinds apart too. Seeds that lie close together would
 * give short texts that differ in one byte the same sum, so the kind is spread over all bits.
 */
static inline uint64_t span_sum(uint64_t kind, struct span text)
{
    return checksum_continue(kind * UINT64_C(0x9E3779B97F4A7C15), (const uint8_t *)text.bytes,
                             text.size);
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
