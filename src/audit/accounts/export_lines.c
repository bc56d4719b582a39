/* SPDX-License-Identifier: BSD-3-Clause */
#include "audit/accounts/export_lines.h"

#include <errno.h>
#include <string.h>
#include <unistd.h>

enum {
    END = -1,
    HIGH_SURROGATE = 0xD800,
    LOW_SURROGATE = 0xDC00,
    SURROGATE_LAST = 0xDFFF,
    REPLACEMENT = 0xFFFD
};

static void fill(struct export_lines *lines)
{
    lines->next = lines->filled = 0;
    while (!lines->has_ended && lines->filled < sizeof lines->buffer) {
        ssize_t got =
            read(lines->fd, lines->buffer + lines->filled, sizeof lines->buffer - lines->filled);

        if (got < 0)
            lines->error_number = errno;
        else
            lines->filled += (size_t)got;
        lines->has_ended = got <= 0;
    }
}

static int32_t next_byte(struct export_lines *lines)
{
    if (lines->next == lines->filled && !lines->is_looking_ahead && !lines->has_ended)
        fill(lines);
    if (lines->next == lines->filled)
        return END;
    return lines->buffer[lines->next++];
}

static int32_t next_unit(struct export_lines *lines)
{
    int32_t first = next_byte(lines), second = next_byte(lines);

    if (first == END || second == END)
        return END;
    return lines->decoding == AS_UTF16_LE ? second << 8 | first : first << 8 | second;
}

/* A byte, or a code point of UTF-16. */
static int32_t next_character(struct export_lines *lines)
{
    if (lines->decoding == AS_BYTES)
        return next_byte(lines);

    int32_t unit = next_unit(lines);
    if (unit < HIGH_SURROGATE || unit > SURROGATE_LAST)
        return unit;
    if (unit >= LOW_SURROGATE)
        return REPLACEMENT;

    int32_t low = next_unit(lines);
    if (low < HIGH_SURROGATE || low > SURROGATE_LAST)
        return low; /* which may be a line's end */
    if (low < LOW_SURROGATE)
        return REPLACEMENT;
    return 0x10000 + ((unit - HIGH_SURROGATE) << 10) + (low - LOW_SURROGATE);
}

static bool skip_mark(struct export_lines *lines, const char *mark)
{
    size_t size = strlen(mark);

    if (lines->filled < size || memcmp(lines->buffer, mark, size) != 0)
        return false;
    lines->next = size;
    return true;
}

static void start(struct export_lines *lines)
{
    if (lines->decoding == NOT_STARTED)
        fill(lines);
    lines->next = 0;
    lines->number = 0;
    lines->after_cr = false;
    lines->decoding = AS_BYTES;
    if (skip_mark(lines, "\xFF\xFE"))
        lines->decoding = AS_UTF16_LE;
    else if (skip_mark(lines, "\xFE\xFF"))
        lines->decoding = AS_UTF16_BE;
    else
        skip_mark(lines, "\xEF\xBB\xBF");
}

static void append(struct export_lines *lines, int32_t character)
{
    char bytes[4] = {(char)character};
    size_t size = lines->decoding == AS_BYTES ? 1 : text_put(character, bytes);

    lines->is_cut |= lines->size + size > EXPORT_LINE_MAX;
    for (size_t i = 0; i < size && !lines->is_cut; i++)
        lines->text[lines->size++] = bytes[i];
}

bool export_next_line(struct export_lines *lines)
{
    if (lines->decoding == NOT_STARTED)
        start(lines);

    int32_t character = next_character(lines);
    if (character == '\n' && lines->after_cr)
        character = next_character(lines);
    if (character == END)
        return false;
    lines->size = 0;
    lines->is_cut = false;
    for (; character != END && character != '\n' && character != '\r';
         character = next_character(lines))
        append(lines, character);
    lines->text[lines->size] = '\0';
    lines->after_cr = character == '\r';
    lines->number++;
    return true;
}

void export_look_ahead(struct export_lines *lines)
{
    start(lines);
    lines->is_looking_ahead = true;
}

void export_rewind(struct export_lines *lines)
{
    start(lines);
    lines->is_looking_ahead = false;
}
