/* SPDX-License-Identifier: BSD-3-Clause */
#include "filter/text.h"

#include <string.h>
#include <utf8proc.h>

/* Bytes 0x80 to 0x9F. The five that Windows-1252 leaves out keep their value, as in browsers. */
static const uint16_t cp1252_high[32] = {
    0x20AC, 0x0081, 0x201A, 0x0192, 0x201E, 0x2026, 0x2020, 0x2021, 0x02C6, 0x2030, 0x0160,
    0x2039, 0x0152, 0x008D, 0x017D, 0x008F, 0x0090, 0x2018, 0x2019, 0x201C, 0x201D, 0x2022,
    0x2013, 0x2014, 0x02DC, 0x2122, 0x0161, 0x203A, 0x0153, 0x009D, 0x017E, 0x0178,
};

bool text_is_utf8(const char *bytes, size_t size)
{
    for (size_t at = 0; at < size;)
        if (text_next(bytes, size, &at) < 0)
            return false;
    return true;
}

int32_t text_next(const char *bytes, size_t size, size_t *at)
{
    int32_t point;
    utf8proc_ssize_t used =
        utf8proc_iterate((const uint8_t *)bytes + *at, (utf8proc_ssize_t)(size - *at), &point);
    *at += used > 0 ? (size_t)used : 1;
    return point;
}

size_t text_put(int32_t point, char *out)
{
    return (size_t)utf8proc_encode_char(point, (uint8_t *)out);
}

bool text_is_printable(int32_t point)
{
    utf8proc_category_t category = utf8proc_category(point);
    bool joins_letters = point == 0x200C || point == 0x200D;

    return joins_letters ||
           (point >= 0 && (category < UTF8PROC_CATEGORY_ZL || category > UTF8PROC_CATEGORY_CF));
}

size_t text_length(const char *bytes, size_t size)
{
    size_t length = 0;
    for (size_t i = 0; i < size; i++)
        length += ((uint8_t)bytes[i] & 0xC0) != 0x80;
    return length;
}

int32_t text_cp1252_point(char byte)
{
    if (((uint8_t)byte & 0xE0) == 0x80)
        return cp1252_high[(uint8_t)byte & 0x1F];
    return (uint8_t)byte;
}

size_t text_from_cp1252(const char *bytes, size_t size, char *out)
{
    size_t written = 0;

    for (size_t i = 0; i < size; i++)
        written += text_put(text_cp1252_point(bytes[i]), out + written);
    return written;
}

/* Leaves UTF-8 in `buffer`. Input within the documented limit always fits. */
static size_t map(const char *bytes, size_t size, int32_t *buffer, utf8proc_option_t options)
{
    utf8proc_ssize_t length = utf8proc_decompose((const uint8_t *)bytes, (utf8proc_ssize_t)size,
                                                 buffer, TEXT_POINTS - 1, options);
    if (length < 0 || length >= TEXT_POINTS)
        return 0;
    length = utf8proc_reencode(buffer, length, options);
    return length < 0 ? 0 : (size_t)length;
}

static void fold(const char *bytes, size_t size, struct text *out)
{
    /* Decomposing first puts marks in order, so that equivalent spellings fold alike. */
    size = map(bytes, size, out->scratch, UTF8PROC_STABLE | UTF8PROC_DECOMPOSE);
    out->size = map((const char *)out->scratch, size, out->points,
                    UTF8PROC_STABLE | UTF8PROC_COMPOSE | UTF8PROC_COMPAT | UTF8PROC_CASEFOLD |
                        UTF8PROC_IGNORE);
}

static void trim(struct text *text)
{
    size_t start = 0;
    while (text->size > 0 && ascii_is_space(text->bytes[text->size - 1]))
        text->size--;
    while (start < text->size && ascii_is_space(text->bytes[start]))
        start++;
    text->size -= start;
    memmove(text->bytes, text->bytes + start, text->size);
}

bool text_is_ascii(const char *bytes, size_t size)
{
    uint8_t seen = 0;
    for (size_t i = 0; i < size; i++)
        seen |= (uint8_t)bytes[i];
    return seen < 0x80;
}

void text_normalise(enum text_form form, const char *bytes, size_t size, struct text *out)
{
    if (text_is_ascii(bytes, size)) {
        memcpy(out->bytes, bytes, size);
        for (size_t i = 0; form == TEXT_FOLDED && i < size; i++)
            out->bytes[i] = ascii_lower(bytes[i]);
        out->size = size;
    } else {
        if (!text_is_utf8(bytes, size)) {
            /* Into whichever buffer the first mapping does not write. */
            char *decoded = form == TEXT_FOLDED ? out->bytes : (char *)out->scratch;
            size = text_from_cp1252(bytes, size, decoded);
            bytes = decoded;
        }
        if (form == TEXT_FOLDED)
            fold(bytes, size, out);
        else
            out->size =
                map(bytes, size, out->points,
                    UTF8PROC_STABLE | (form == TEXT_NFC ? UTF8PROC_COMPOSE : UTF8PROC_DECOMPOSE));
    }
    if (form == TEXT_FOLDED)
        trim(out);
}
