/* SPDX-License-Identifier: BSD-3-Clause */
#include "lists/format/escapes.h"

#include "lists/format/line_parsers.h"

bool is_hex_entry(struct span text)
{
    return span_starts_with(text, "$HEX[") && text.size % 2 == 0 &&
           text.bytes[text.size - 1] == ']' &&
           count_hex_digits(span_of(text.bytes + 5, text.size - 6)) == text.size - 6;
}

struct span decode_hex_entry(struct span text, char out[PASSWORD_MAX])
{
    size_t size = (text.size - 6) / 2;

    for (size_t i = 0; i < size && size <= PASSWORD_MAX; i++)
        out[i] = (char)(hex_value(text.bytes[5 + 2 * i]) * 16 + hex_value(text.bytes[6 + 2 * i]));
    return span_of(out, size);
}

/* The number of the escape at the front of `rest`, which then loses it; or -1. */
static int32_t take_number(struct span *rest)
{
    static const char letters[] = {'x', 'u', 'U'};
    const char *letter = rest->size > 2 && rest->bytes[0] == '\\'
                             ? memchr(letters, rest->bytes[1], sizeof letters)
                             : NULL;
    size_t digits = letter ? (size_t)2 << (letter - letters) : 0;
    uint32_t number = 0;

    if (!letter || rest->size < 2 + digits ||
        count_hex_digits(span_of(rest->bytes + 2, digits)) < digits)
        return -1;
    for (size_t i = 0; i < digits; i++)
        number = number << 4 | (uint32_t)hex_value(rest->bytes[2 + i]);
    *rest = span_after(*rest, 2 + digits);
    return number <= 0x10FFFF ? (int32_t)number : -1;
}

/* Likewise for a character, which may be a pair of surrogates. `rest` is left alone if there is
 * none. */
static int32_t take_escaped(struct span *rest)
{
    struct span after = *rest;
    int32_t point = take_number(&after);

    if (point >= 0xD800 && point < 0xDC00) {
        int32_t low = take_number(&after) - 0xDC00;
        point = low >= 0 && low < 0x400 ? 0x10000 + ((point - 0xD800) << 10) + low : -1;
    }
    if (point <= 0 || (point >= 0xDC00 && point < 0xE000))
        return -1;
    *rest = after;
    return point;
}

struct span without_escapes(struct span line, char *out)
{
    size_t size = 0;

    while (line.size > 0) {
        int32_t point = take_escaped(&line);

        if (point == '"' || point == '\'' || point == '\\')
            out[size++] = '\\';
        if (point > 0) {
            size += text_put(point, out + size);
        } else if (span_starts_with(line, "\\t") || span_starts_with(line, "\\/")) {
            out[size++] = line.bytes[1] == 't' ? '\t' : '/';
            line = span_after(line, 2);
        } else {
            size_t kept = span_starts_with(line, "\\\\") ? 2 : 1;

            memcpy(out + size, line.bytes, kept);
            size += kept;
            line = span_after(line, kept);
        }
    }
    return span_of(out, size);
}
