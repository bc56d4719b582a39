/* SPDX-License-Identifier: BSD-3-Clause */
#include "plugins/complexity.h"

#include "filter/text.h"

#include <string.h>
#include <utf8proc.h>

enum { CAPITAL = 1, SMALL = 2, DIGIT = 4, SIGN = 8, OTHER = 16, CLASSES_NEEDED = 3 };

/* Blanks and control characters are of no class. */
static unsigned class_of(int32_t point)
{
    if (utf8proc_tolower(point) != point)
        return CAPITAL;
    if (utf8proc_toupper(point) != point)
        return SMALL;
    if (ascii_is_digit(point))
        return DIGIT;
    if (point >= 0x80)
        return OTHER;
    return point > ' ' && point <= '~' ? SIGN : 0;
}

bool is_complex_for_samba(const char *password)
{
    size_t size = strlen(password);
    unsigned classes = 0;

    if (!text_is_utf8(password, size))
        return false;
    for (size_t at = 0; at < size;)
        classes |= class_of(text_next(password, size, &at));
    return __builtin_popcount(classes) >= CLASSES_NEEDED;
}
