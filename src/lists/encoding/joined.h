/* SPDX-License-Identifier: BSD-3-Clause */
/* Where narrow text was joined to UTF-16, as by "echo >>" or "cat". */
#ifndef BLOOMPW_LISTS_ENCODING_JOINED_H
#define BLOOMPW_LISTS_ENCODING_JOINED_H

#include "lists/lines.h"

struct byte_order {
    bool big_endian;
    bool is_marked; /* otherwise it may be the other one, behind an odd number of narrow bytes */
};

/*
 * The bytes before `wide_end` are UTF-16. Chinese can look like narrow text, so a line that may be
 * either is read both ways: as a whole, and again from `repeat_from`, with `narrow` as it stands.
 */
struct joint {
    size_t wide_end, repeat_from;
    struct span narrow; /* empty if there is none, and `repeat_from` then means nothing */
};

/*
 * The first joint in `text`, which begins a line. `is_last` says that nothing follows it.
 * `wide_end` stops short of what shows another byte order, or a byte that was lost.
 */
struct joint find_joint(struct span text, struct byte_order order, bool is_last);

static inline uint32_t unit_at(const char *bytes, size_t width, bool big_endian)
{
    uint32_t unit = 0;

    for (size_t i = 0; i < width; i++)
        unit = unit << 8 | (uint8_t)bytes[big_endian ? i : width - 1 - i];
    return unit;
}

#endif
