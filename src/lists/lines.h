/* SPDX-License-Identifier: BSD-3-Clause */
/* Splitting text into lines. This is inline because every entry passes through it. */
#ifndef BLOOMPW_LISTS_LINES_H
#define BLOOMPW_LISTS_LINES_H

#include "filter/bytes.h"
#include "filter/text.h"
#include "lists/input/stream.h"

enum {
    /* Text is followed by this many line feeds, so that it can be read a word at a time. */
    TEXT_PADDING = 64,
    /* A longer line is cut to one byte more than this as it is read. */
    LINE_BYTES_MAX = HEAD_BYTES,
};

struct line {
    struct span text;
    uint32_t index; /* counts from 0 within the text */
    bool is_ascii;  /* and free of control characters */
};

struct line_cursor {
    const char *at, *end;
    uint32_t index;
};

static inline bool is_line_end(char c)
{
    return c == '\n' || c == '\r';
}

/* The size of the whole lines. A final CR may be half of a CRLF, so it waits for more. */
static inline size_t whole_lines(const char *text, size_t size)
{
    size -= size > 0 && text[size - 1] == '\r';
    while (size > 0 && !is_line_end(text[size - 1]))
        size--;
    return size;
}

static inline bool is_space_or_tab(char c)
{
    return c == ' ' || c == '\t';
}

static inline struct line_cursor cursor_over(struct span text)
{
    return (struct line_cursor){.at = text.bytes, .end = text.bytes + text.size};
}

/* The first byte that is a control character or not ASCII. */
static inline const char *skip_printable(const char *at)
{
    const uint64_t ones = UINT64_C(0x0101010101010101);

    for (;; at += 8) {
        uint64_t word = load_le64(at);
        uint64_t special = (word | (word - ' ' * ones)) & (0x80 * ones);
        if (special)
            return at + __builtin_ctzll(special) / 8;
    }
}

#define BYTE_ORDER_MARK "\xEF\xBB\xBF"

static inline bool is_byte_order_mark(const char *at)
{
    return memcmp(at, BYTE_ORDER_MARK, 3) == 0;
}

/*
 * LF, CRLF and CR end a line. So does a byte-order mark, which shows where a file without a final
 * line end was joined to the next; it does not count towards line numbers.
 */
static inline bool next_line(struct line_cursor *cursor, struct line *line)
{
    const char *start = cursor->at;

    while (start < cursor->end && is_byte_order_mark(start))
        start += 3;
    if (start >= cursor->end)
        return false;

    const char *at = skip_printable(start);
    line->is_ascii = true;
    while (!is_line_end(*at) && !is_byte_order_mark(at)) {
        line->is_ascii = false;
        at = skip_printable(at + 1);
    }
    line->text = span_between(start, at);
    line->index = cursor->index;
    if (is_line_end(*at)) {
        cursor->index++;
        at += at[0] == '\r' && at[1] == '\n' ? 2 : 1;
    }
    cursor->at = at;
    return true;
}

static inline bool is_comment(struct span line)
{
    return span_starts_with(line, "#!comment:");
}

/* In a typed list or one of hashes. "#name" is a name, and "# name" a comment. */
static inline bool is_remark(struct span line)
{
    line = span_trim(line);

    size_t marks = 0;
    while (marks < line.size && line.bytes[marks] == line.bytes[0])
        marks++;
    return (span_starts_with(line, "#") || span_starts_with(line, "//")) &&
           (marks < line.size ? ascii_is_space(line.bytes[marks]) : marks <= 2);
}

/* Reads a whole span of 1 to 19 digits. */
static inline bool span_to_count(struct span span, uint64_t *count)
{
    *count = 0;
    for (size_t i = 0; i < span.size; i++) {
        if (!ascii_is_digit(span.bytes[i]))
            return false;
        *count = *count * 10 + (uint64_t)(span.bytes[i] - '0');
    }
    return span.size >= 1 && span.size <= 19;
}

#endif
