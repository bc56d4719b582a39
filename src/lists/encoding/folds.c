/* SPDX-License-Identifier: BSD-3-Clause */
#include "lists/encoding/folds.h"

#include <utf8proc.h>

enum { NEEDS_NEIGHBOURS = UINT8_MAX };

static bool is_mark(int32_t point)
{
    utf8proc_category_t category = utf8proc_category(point);

    return category >= UTF8PROC_CATEGORY_MN && category <= UTF8PROC_CATEGORY_ME;
}

/*
 * In this range only a mark joins the character before it, or changes places with one. The
 * character is folded between two signs, so that a blank is not trimmed.
 */
static void learn(struct known_fold *fold, int32_t point, struct text *room)
{
    char framed[8] = "!";
    size_t size = 1 + text_put(point, framed + 1), at = 1;

    framed[size++] = '!';
    text_normalise(TEXT_FOLDED, framed, size, room);
    size = room->size - 2;
    fold->size = NEEDS_NEIGHBOURS;
    if (size == 0 || size > sizeof fold->bytes || is_mark(point) ||
        is_mark(text_next(room->bytes, room->size, &at)))
        return;
    memcpy(fold->bytes, room->bytes + 1, size);
    fold->size = (uint8_t)size;
}

bool fold_by_character(struct known_folds *known, struct span text, struct text *out)
{
    const uint8_t *at = (const uint8_t *)text.bytes, *end = at + text.size;
    char *to = out->bytes;

    while (at < end) {
        if (*at < 0x80) {
            *to++ = ascii_lower((char)*at++);
            continue;
        }
        if (*at < 0xC2 || *at > 0xDF || at + 1 == end || (at[1] & 0xC0) != 0x80)
            return false;

        int32_t point = (at[0] & 0x1F) << 6 | (at[1] & 0x3F);
        struct known_fold *fold = &known->of[point];

        if (fold->size == 0) {
            learn(fold, point, out);
            return false;
        }
        if (fold->size == NEEDS_NEIGHBOURS)
            return false;
        memcpy(to, fold->bytes, sizeof fold->bytes);
        to += fold->size;
        at += 2;
    }

    struct span trimmed = span_trim(span_between(out->bytes, to));

    out->size = trimmed.size;
    memmove(out->bytes, trimmed.bytes, trimmed.size);
    return true;
}
