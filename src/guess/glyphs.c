/* SPDX-License-Identifier: BSD-3-Clause */
#include "guess/glyphs.h"

#include "filter/bytes.h"
#include "guess/layouts.h"
#include "guess/twins.h"

#include <utf8proc.h>
#include <wchar.h>

/* Each digit or symbol, and the letters that it may stand for. */
static const wchar_t look_alikes[][4] = {
    L"0o", L"1il", L"2z",  L"3e", L"4a", L"5s", L"6gb", L"7tl", L"8b", L"9g", L"@a",
    L"$s", L"!il", L"|li", L"+t", L"(c", L"<c", L"#h",  L"£le", L"§s", L"€e",
};

static const wchar_t *letters_like(int32_t point)
{
    for (size_t i = 0; i < COUNT_OF(look_alikes); i++)
        if ((int32_t)look_alikes[i][0] == point)
            return &look_alikes[i][1];
    return L"\0";
}

static int32_t without_accents(int32_t point)
{
    int32_t parts[20] = {point};
    int boundary = 0;

    /* Korean syllables and Japanese voiced signs decompose too, but not into accents. */
    if (point < FIRST_IDEOGRAPH)
        utf8proc_decompose_char(point, parts, COUNT_OF(parts),
                                UTF8PROC_DECOMPOSE | UTF8PROC_COMPAT | UTF8PROC_CASEFOLD,
                                &boundary);
    return parts[0];
}

int32_t bare_letter(int32_t point)
{
    if (point < 0x80)
        return ascii_lower((char)point);
    point = without_accents(point);
    if (*latin_twins(point))
        return (int32_t)*latin_twins(point);
    return point;
}

bool is_mark(int32_t point)
{
    return utf8proc_category(point) == UTF8PROC_CATEGORY_MN ||
           utf8proc_category(point) == UTF8PROC_CATEGORY_ME;
}

bool is_sign_of_letters(int32_t typed)
{
    int32_t parts[FOLDED_ROOM];

    if (typed < 0x80 || class_of(typed) != CLASS_SYMBOL)
        return false;
    for (int i = fold_point(typed, parts) - 1; i >= 0; i--)
        if (class_of(parts[i]) == CLASS_LETTER && !is_mark(parts[i]))
            return true;
    return false;
}

bool is_accent(int32_t point)
{
    return point >= ACCENTS && point < GREEK;
}

enum glyph_class class_of(int32_t point)
{
    if (is_latin(point))
        return CLASS_LETTER;
    if (is_accent(point))
        return CLASS_SYMBOL;

    utf8proc_category_t category = utf8proc_category(point);
    if (category >= UTF8PROC_CATEGORY_LU && category <= UTF8PROC_CATEGORY_ME)
        return CLASS_LETTER;
    if (ascii_is_digit(point))
        return CLASS_DIGIT;
    return CLASS_SYMBOL;
}

static bool is_greek_or_cyrillic(int32_t point)
{
    return point >= GREEK && point < ARMENIAN;
}

static void find_look_alikes(struct glyph *glyph)
{
    const wchar_t *letters = letters_like(glyph->folded);

    glyph->looks_like[0] = (char)letters[0];
    glyph->looks_like[1] = (char)letters[1];
    if (glyph->class == CLASS_LETTER && is_latin(glyph->bare)) {
        glyph->second_twin = (char)latin_twins(without_accents(glyph->folded))[1];
        glyph->looks_like[0] = (char)glyph->bare;
        glyph->looks_like[1] = glyph->second_twin;
    }
}

/* In a word that is plainly Greek or Russian, a twin of a Latin letter is no disguise. */
static void spare_other_scripts(struct glyphs *glyphs)
{
    for (int start = 0, end = 0; start < glyphs->count; start = ++end) {
        bool is_foreign = false;

        for (; end < glyphs->count && glyphs->at[end].class == CLASS_LETTER; end++)
            is_foreign |= is_greek_or_cyrillic(glyphs->at[end].bare);
        for (int i = start; is_foreign && i < end; i++)
            if (is_greek_or_cyrillic(glyphs->at[i].folded))
                memset(glyphs->at[i].looks_like, 0, LOOK_ALIKES);
    }
}

static void append(struct glyphs *glyphs, int32_t folded, int32_t typed, bool is_of_sign)
{
    static const char shifted[] = ")!@#$%^&*("; /* on the keys 0 to 9 */
    struct glyph *glyph = &glyphs->at[glyphs->count++];

    *glyph = (struct glyph){
        .folded = folded,
        .typed = typed,
        .bare = bare_letter(folded),
        .key = folded,
        .is_of_sign = is_of_sign,
        .hides_vowel = folded == '*',
        .class = (uint8_t)class_of(folded),
        .upper = utf8proc_category(typed) == UTF8PROC_CATEGORY_LU,
    };
    if (is_latin(folded))
        return;
    glyph->is_mark = is_mark(folded);
    if (is_one_of(folded, shifted))
        glyph->key = '0' + (int32_t)(strchr(shifted, folded) - shifted);
    find_look_alikes(glyph);
}

static void mark_numbers_inside(struct glyphs *glyphs)
{
    for (int end = 1, start = 0; end < glyphs->count; end++) {
        if (glyphs->at[end].class == CLASS_DIGIT)
            continue;
        if (glyphs->at[start].class == CLASS_LETTER && glyphs->at[end].class == CLASS_LETTER)
            while (++start < end)
                glyphs->at[start].is_inside = true;
        start = end;
    }
}

int fold_point(int32_t typed, int32_t parts[FOLDED_ROOM])
{
    const utf8proc_option_t folding =
        UTF8PROC_STABLE | UTF8PROC_COMPOSE | UTF8PROC_COMPAT | UTF8PROC_CASEFOLD | UTF8PROC_IGNORE;
    int boundary = 0;

    if (typed < 0x80) {
        parts[0] = (uint8_t)ascii_lower((char)typed);
        return 1;
    }

    utf8proc_ssize_t count = utf8proc_decompose_char(typed, parts, FOLDED_ROOM, folding, &boundary);
    if (count > 1 && count <= FOLDED_ROOM)
        count = utf8proc_normalize_utf32(parts, count, folding);
    if (count <= 2)
        return larger((int)count, 0);
    parts[0] = typed;
    return 1;
}

void glyphs_read(struct glyphs *glyphs, const char *bytes, size_t size, struct text *room)
{
    int32_t *parts = room->scratch;

    if (size > PASSWORD_MAX)
        size = PASSWORD_MAX;
    text_normalise(TEXT_NFC, bytes, size, room);
    glyphs->count = 0;
    for (size_t at = 0; at < room->size && glyphs->count + 2 <= GLYPHS_MAX;) {
        int32_t typed = text_next(room->bytes, room->size, &at);
        int count = fold_point(typed, parts);

        if (count >= 1)
            append(glyphs, parts[0], typed, is_sign_of_letters(typed));
        if (count == 2)
            append(glyphs, parts[1], 0, is_sign_of_letters(typed));
    }

    spare_other_scripts(glyphs);
    find_latin_keys(glyphs);
    mark_numbers_inside(glyphs);
}
