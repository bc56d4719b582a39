/* SPDX-License-Identifier: BSD-3-Clause */
/* Unicode forms of a password. Nothing here allocates or depends on the locale. */
#ifndef BLOOMPW_FILTER_TEXT_H
#define BLOOMPW_FILTER_TEXT_H

#include <stdbool.h>
#include <stddef.h>
#include <stdint.h>

enum {
    /* The longest password and list entry, in bytes. PAM and crypt(3) stop here too. */
    PASSWORD_MAX = 512,
    /* Folding turns three bytes into at most 18 code points (U+FDFA). */
    TEXT_POINTS = PASSWORD_MAX * 6 + 1,
};

enum text_form { TEXT_NFC, TEXT_NFD, TEXT_FOLDED };

/* A result and the room to compute it. The owner wipes the whole structure. */
struct text {
    size_t size;
    union {
        char bytes[TEXT_POINTS * 4]; /* UTF-8, not terminated */
        int32_t points[TEXT_POINTS];
    };
    union {
        int32_t scratch[TEXT_POINTS];
        uint16_t utf16[2 * TEXT_POINTS];
    };
};

bool text_is_ascii(const char *bytes, size_t size);
bool text_is_utf8(const char *bytes, size_t size);

/* The character that a byte of Windows-1252 is. */
int32_t text_cp1252_point(char byte);

/* Writes Windows-1252 as UTF-8 and returns its size. `out` has room for 3 * size bytes. */
size_t text_from_cp1252(const char *bytes, size_t size, char *out);

/*
 * Puts `bytes` into `form`. Input that is not UTF-8 is read as Windows-1252. The input is at most
 * PASSWORD_MAX bytes, or a Unicode form of such a string; it may not lie inside `out`.
 */
void text_normalise(enum text_form form, const char *bytes, size_t size, struct text *out);

/* Takes one code point, or -1 for a byte that is not UTF-8, and moves `*at` past it. */
int32_t text_next(const char *bytes, size_t size, size_t *at);

/* Writes one code point as UTF-8 (up to four bytes) and returns its size. */
size_t text_put(int32_t point, char *out);

/* False for what could steer a terminal or reorder a line, and for the -1 of an invalid byte. */
bool text_is_printable(int32_t point);

/* The number of code points in valid UTF-8. */
size_t text_length(const char *bytes, size_t size);

static inline bool ascii_is_space(int c)
{
    return c == ' ' || (c >= '\t' && c <= '\r');
}

static inline bool ascii_is_digit(int c)
{
    return c >= '0' && c <= '9';
}

static inline char ascii_lower(char c)
{
    return (char)(c >= 'A' && c <= 'Z' ? c + ('a' - 'A') : c);
}

#endif
