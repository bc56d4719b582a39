/* SPDX-License-Identifier: BSD-3-Clause */
#include "guess/spelling.h"

#include <string.h>
#include <utf8proc.h>

enum { MERE_SYMBOL = 0xFFFD };

static bool take_folded(struct speller speller, int32_t typed)
{
    bool is_plain = speller.spelling == SPELLING_PLAIN;
    int32_t parts[FOLDED_ROOM];

    if (is_plain && is_sign_of_letters(typed))
        typed = MERE_SYMBOL;

    int count = fold_point(typed, parts);
    for (int i = 0; i < count; i++)
        if (!(is_plain && is_mark(parts[i])) && !speller.take(speller.context, parts[i]))
            return false;
    return true;
}

/* ASCII, or Windows-1252. No two of their characters compose. */
static bool spell_single_bytes(const char *bytes, size_t size, struct speller speller)
{
    for (size_t i = 0; i < size; i++)
        if (!take_folded(speller, text_cp1252_point(bytes[i])))
            return false;
    return true;
}

/* The size of the first character with its marks. Nothing composes across its end. */
static size_t cluster_size(const char *bytes, size_t size)
{
    size_t end = 0;
    int32_t last = text_next(bytes, size, &end);

    /* More marks than that are in no password. */
    while (end < size && end + 4 <= PASSWORD_MAX) {
        size_t after = end;
        int32_t next = text_next(bytes, size, &after);

        if (utf8proc_grapheme_break(last, next))
            break;
        last = next;
        end = after;
    }
    return end;
}

static bool spell_utf8(const char *bytes, size_t size, struct text *room, struct speller speller)
{
    while (size > 0) {
        size_t cluster = cluster_size(bytes, size);

        text_normalise(TEXT_NFC, bytes, cluster, room);
        for (size_t at = 0; at < room->size;)
            if (!take_folded(speller, text_next(room->bytes, room->size, &at)))
                return false;
        bytes += cluster;
        size -= cluster;
    }
    return true;
}

bool spell(const char *bytes, size_t size, struct text *room, struct speller speller)
{
    if (text_is_ascii(bytes, size) || !text_is_utf8(bytes, size))
        return spell_single_bytes(bytes, size, speller);
    return spell_utf8(bytes, size, room, speller);
}

static void letter_set_add(struct letter_set *set, int32_t bare)
{
    set->bits[(size_t)bare / 8 % sizeof set->bits] |= (uint8_t)(1 << (bare % 8));
}

void letter_set_fill(struct letter_set *set, const struct glyphs *password)
{
    memset(set, 0, sizeof *set);
    for (const struct glyph *glyph = password->at; glyph < password->at + password->count;
         glyph++) {
        letter_set_add(set, glyph->bare);
        letter_set_add(set, glyph->second_twin);
        for (int which = 0; which < LOOK_ALIKES; which++)
            letter_set_add(set, glyph->looks_like[which]);
    }
}
