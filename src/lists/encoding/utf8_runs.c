/* SPDX-License-Identifier: BSD-3-Clause */
/* Where UTF-8 stands in a file of another encoding, as after "echo >>" or "cat". */
#include "lists/encoding/transcode.h"

enum { CJK_START = 0x2E80, LATIN_END = 0x250, LONG_STRETCH = 1024, UNENDED_MIN = 6 };

bool is_mostly_utf8(struct span text)
{
    struct line_cursor cursor = cursor_over(text);
    long balance = 0;

    for (struct line line; next_line(&cursor, &line);)
        if (!text_is_ascii(line.text.bytes, line.text.size))
            balance += text_is_utf8(line.text.bytes, line.text.size) ? 1 : -1;
    return balance > 0;
}

bool is_surely_utf8(struct span line)
{
    size_t others = 0, letters = 0;
    int32_t script = -1;

    for (size_t at = 0; at < line.size;) {
        int32_t point = text_next(line.bytes, line.size, &at);
        int32_t own = point >= CJK_START ? CJK_START : point < LATIN_END ? 0 : point >> 7;

        letters +=
            point < 0x80 && ascii_lower((char)point) >= 'a' && ascii_lower((char)point) <= 'z';
        if (point < 0x80)
            continue;
        if (others++ > 0 && own != script)
            return false;
        script = own;
    }
    return script == 0 ? letters >= 2 : others >= (script == CJK_START ? 2 : 3);
}

static bool is_text_byte(char byte)
{
    return ((uint8_t)byte >= ' ' && (uint8_t)byte < 0xFE) || byte == '\n' || byte == '\r' ||
           byte == '\t';
}

static unsigned unit_at(const char *at, bool big_endian)
{
    return (unsigned)((uint8_t)at[big_endian] | (uint8_t)at[!big_endian] << 8);
}

/*
 * Chinese in UTF-16 can be free of zero bytes and even hold a line feed's byte, so the stretch must
 * be lines of valid UTF-8, after which the file ends or is plainly UTF-16 again.
 */
static size_t narrow_size(struct span rest, size_t stretch, bool big_endian, bool is_last)
{
    size_t size = stretch;

    while (size > 0 && rest.bytes[size - 1] != '\n')
        size--;
    if (size < 3 || rest.bytes[0] == '\n' || rest.bytes[1] == '\n' ||
        !text_is_utf8(rest.bytes, size))
        return 0;
    if (stretch == rest.size)
        return size == stretch || !is_last || stretch - size > 1 ? (is_last ? stretch : size) : 0;

    unsigned next = size + 2 <= rest.size ? unit_at(rest.bytes + size, big_endian) : 0;
    return next == 0xFEFF || (next > ' ' && next < 0x7F) ? size : 0;
}

struct narrow_text find_narrow_text(struct span bytes, bool big_endian, bool is_last)
{
    bool only_latin = true;
    size_t at = 0;

    for (; at + 1 < bytes.size; at += 2) {
        struct span rest = {.bytes = bytes.bytes + at, .size = bytes.size - at};
        size_t stretch = 0;

        /* It begins after a line end, or after the last letter of a line that lacks one. */
        if (at > 0 && unit_at(rest.bytes - 2, big_endian) >= 0x900) {
            only_latin &= unit_at(rest.bytes - 2, big_endian) == 0xFEFF;
            continue;
        }
        while (stretch < rest.size && is_text_byte(rest.bytes[stretch]))
            stretch++;
        if (stretch == rest.size && !is_last && stretch < LONG_STRETCH)
            return (struct narrow_text){.start = at};

        size_t size = narrow_size(rest, stretch, big_endian, is_last);
        /* A last line without its end could be Chinese, unless nothing else in the file is. */
        if (size == 0 && stretch == rest.size && is_last && only_latin && at > 2 &&
            stretch >= UNENDED_MIN && text_is_ascii(rest.bytes, stretch))
            size = stretch;
        if (size > 0)
            return (struct narrow_text){.start = at, .size = size};
    }
    return (struct narrow_text){.start = bytes.size};
}
