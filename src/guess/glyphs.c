/* SPDX-License-Identifier: BSD-3-Clause */
#include "guess/glyphs.h"

#include "filter/bytes.h"

#include <utf8proc.h>
#include <wchar.h>

/* A character that nothing explains costs a choice among those of its class. */
enum {
    LETTER_COST = 47,
    OTHER_LETTER_COST = 55,
    ACCENT_COST = 25,
    TONE_COST = 50, /* Vietnamese has up to 17 ways to mark a vowel */
    DIGIT_COST = 33,
    SEPARATOR_COST = 30,
    SAME_SEPARATOR_COST = 3, /* as the last one */
    COMMON_SYMBOL_COST = 35,
    SYMBOL_COST = 65,
    IDEOGRAPH_COST = 100,
    CAPITAL_COST = 40,
    LATE_CAPITAL_COST = 80, /* where the first letter was none */
    MIXED_CASE_COST = 90,   /* of a word that is not all in one case, or capitalised */
};

/* Where some of Unicode's blocks begin. */
enum { ACCENTS = 0x300, GREEK = 0x370, MORE_LATIN = 0x1E00, FIRST_IDEOGRAPH = 0x2E80 };
enum { ECHO_COST = 60, SYMBOL_ECHO_COST = 30, ALTERNATING_COST = 7 * BIT, ALTERNATING_MIN = 7 };

enum { FIRST_DISGUISE_COST = 30, FURTHER_DISGUISE_COST = 2, RARE_DISGUISE_COST = 30 };

/* People put digits after letters far more often than between them. */
enum { TO_DIGIT_COST = 15, TO_SYMBOL_COST = 10, TO_LETTER_COST = 20, BACK_TO_LETTER_COST = 75 };

/* Each character, and the letters that it may stand for. The last are Greek and Cyrillic. */
static const wchar_t look_alikes[][4] = {
    L"0o",      L"1il",     L"2z",      L"3e",      L"4a",      L"5s",      L"6gb",     L"7tl",
    L"8b",      L"9g",      L"@a",      L"$s",      L"!il",     L"|li",     L"+t",      L"(c",
    L"<c",      L"#h",      L"£le",     L"§s",      L"€e",      L"øo",      L"đd",      L"ıi",
    L"łl",      L"\u03B1a", L"\u03BFo", L"\u0430a", L"\u0435e", L"\u043Eo", L"\u0440p", L"\u0441c",
    L"\u0443y", L"\u0445x", L"\u0455s", L"\u0456i",
};

static bool is_latin(int32_t point)
{
    return point >= 'a' && point <= 'z';
}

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
    return class_of(point) == CLASS_LETTER && *letters_like(point) ? (int32_t)*letters_like(point)
                                                                   : point;
}

enum glyph_class class_of(int32_t point)
{
    utf8proc_category_t category = utf8proc_category(point);

    /* An accent that no letter has taken up, as that of a folded İ, only stands between letters. */
    if (point >= ACCENTS && point < GREEK)
        return CLASS_SYMBOL;
    if (category >= UTF8PROC_CATEGORY_LU && category <= UTF8PROC_CATEGORY_ME)
        return CLASS_LETTER;
    return ascii_is_digit(point) ? CLASS_DIGIT : CLASS_SYMBOL;
}

static bool is_one_of(int32_t point, const char *set)
{
    return point > 0 && point < 0x80 && strchr(set, point);
}

static bool is_separator(const struct glyph *glyph)
{
    return glyph->class == CLASS_SYMBOL && is_one_of(glyph->folded, " -._,'");
}

/* A Latin letter with a mark. */
static bool is_accented(const struct glyph *glyph)
{
    return glyph->class == CLASS_LETTER && glyph->looks_like[0] &&
           (glyph->folded < GREEK || glyph->folded >= MORE_LATIN);
}

static int accent_cost(const struct glyph *glyph)
{
    return glyph->folded >= MORE_LATIN ? TONE_COST : ACCENT_COST;
}

int glyph_disguise_cost(const struct glyph *glyph, bool is_first)
{
    if (glyph->class == CLASS_LETTER)
        return accent_cost(glyph);
    return (is_first ? FIRST_DISGUISE_COST : FURTHER_DISGUISE_COST) +
           (is_one_of(glyph->folded, "01345@$!") ? 0 : RARE_DISGUISE_COST);
}

static int character_cost(const struct glyph *glyph, const struct glyph *before, int32_t separator)
{
    if (glyph->folded >= FIRST_IDEOGRAPH)
        return IDEOGRAPH_COST;
    if (glyph->class == CLASS_DIGIT)
        return DIGIT_COST;
    if (is_separator(glyph))
        return before && glyph->folded == separator && before->class == CLASS_LETTER
                   ? SAME_SEPARATOR_COST
                   : SEPARATOR_COST;
    if (glyph->class == CLASS_SYMBOL)
        return is_one_of(glyph->folded, "!#$*?@") ? COMMON_SYMBOL_COST : SYMBOL_COST;
    return (is_latin(glyph->folded) ? LETTER_COST : OTHER_LETTER_COST) +
           (is_accented(glyph) ? accent_cost(glyph) : 0) +
           (glyph->upper != (before && before->upper) ? CAPITAL_COST : 0);
}

static int opening_cost(const struct glyph *glyph, const struct glyph *before, bool had_letters)
{
    if (!before || before->class == glyph->class || is_separator(before) || is_separator(glyph))
        return 0;
    if (glyph->class == CLASS_LETTER)
        return had_letters && before->class == CLASS_DIGIT ? BACK_TO_LETTER_COST : TO_LETTER_COST;
    return glyph->class == CLASS_DIGIT ? TO_DIGIT_COST : TO_SYMBOL_COST;
}

static void append(struct glyphs *glyphs, int32_t folded, int32_t typed)
{
    static const char shifted[] = ")!@#$%^&*("; /* on the keys 0 to 9 */
    struct glyph *glyph = &glyphs->at[glyphs->count++];

    *glyph = (struct glyph){
        .folded = folded,
        .typed = typed,
        .key = folded,
        .class = (uint8_t)class_of(folded),
        .upper = utf8proc_category(typed) == UTF8PROC_CATEGORY_LU,
    };
    if (is_latin(folded))
        return;
    if (is_one_of(folded, shifted))
        glyph->key = '0' + (int32_t)(strchr(shifted, folded) - shifted);

    const wchar_t *letters = letters_like(folded);
    int32_t bare = folded > 0x7F && glyph->class == CLASS_LETTER ? without_accents(folded) : 0;
    glyph->looks_like[0] = (char)(is_latin(bare) ? bare : (int32_t)letters[0]);
    glyph->looks_like[1] = (char)letters[1];
}

/* aLtErNaTiNg capitals are one habit, whether or not other characters take their turn too. */
static bool case_alternates(const struct glyphs *glyphs)
{
    bool by_letter = true, by_place = true;
    int letters = 0;

    for (int i = 0, last = 0; i < glyphs->count; i++) {
        if (glyphs->at[i].class != CLASS_LETTER)
            continue;

        bool changes = glyphs->at[i].upper != glyphs->at[last].upper;
        by_letter &= letters == 0 || changes;
        by_place &= letters++ == 0 || changes == (i - last) % 2;
        last = i;
    }
    return letters >= ALTERNATING_MIN && (by_letter || by_place);
}

static int echo_cost(const struct glyphs *glyphs, int at)
{
    const struct glyph *glyph = &glyphs->at[at];

    if (at == 0 || glyph->folded != glyph[-1].folded || !glyph->typed ||
        (at > 1 && glyph->typed != glyph[-1].typed))
        return 0;
    if (at >= 3 && glyph[-2].echo_cost)
        return HABIT_COST;
    return glyph->class == CLASS_SYMBOL ? SYMBOL_ECHO_COST : ECHO_COST;
}

static void set_costs(struct glyphs *glyphs)
{
    int32_t separator = 0;
    bool had_letters = false, began_upper = false, alternates = case_alternates(glyphs);

    for (int i = 0; i < glyphs->count; i++) {
        struct glyph *glyph = &glyphs->at[i];
        const struct glyph *before = i > 0 ? glyph - 1 : NULL;

        glyph->upper &= !alternates;
        glyph->echo_cost = (int16_t)echo_cost(glyphs, i);
        glyph->cost = (int16_t)smaller(
            character_cost(glyph, before, separator),
            glyph->echo_cost && glyph->upper <= glyph[-1].upper ? glyph->echo_cost : NO_MATCH);
        glyph->opening_cost = (int16_t)(i == 0 ? alternates * ALTERNATING_COST
                                               : opening_cost(glyph, before, had_letters));
        if (glyph->upper && had_letters && !began_upper && !before->upper)
            glyph->opening_cost += LATE_CAPITAL_COST;
        began_upper |= glyph->upper && !had_letters;
        had_letters |= glyph->class == CLASS_LETTER;
        if (is_separator(glyph))
            separator = glyph->folded;
    }
}

void glyphs_read(struct glyphs *glyphs, const char *bytes, size_t size, struct text *room)
{
    const utf8proc_option_t folding =
        UTF8PROC_STABLE | UTF8PROC_COMPOSE | UTF8PROC_COMPAT | UTF8PROC_CASEFOLD | UTF8PROC_IGNORE;
    int32_t *parts = room->scratch;

    text_normalise(TEXT_NFC, bytes, size < PASSWORD_MAX ? size : PASSWORD_MAX, room);
    glyphs->count = 0;
    for (size_t at = 0; at < room->size && glyphs->count + 2 <= GLYPHS_MAX;) {
        int32_t typed = text_next(room->bytes, room->size, &at);
        int boundary = 0;
        utf8proc_ssize_t count =
            utf8proc_decompose_char(typed, parts, TEXT_POINTS, folding, &boundary);

        if (count > 1)
            count = utf8proc_normalize_utf32(parts, count, folding);
        if (count > 2)
            append(glyphs, typed, typed);
        else
            for (int i = 0; i < count; i++)
                append(glyphs, parts[i], i == 0 ? typed : 0);
    }
    set_costs(glyphs);
}

int glyphs_brute_force_cost(const struct glyphs *glyphs)
{
    uint64_t lower = 0, upper = 0, digits = 0, symbols = 0, others = 0;
    bool is_hex = true;

    for (const struct glyph *glyph = glyphs->at; glyph < glyphs->at + glyphs->count; glyph++) {
        is_hex = is_hex && is_one_of(glyph->folded, "0123456789abcdef");
        if (glyph->folded > 0x7F)
            others = glyph->folded >= FIRST_IDEOGRAPH || others == 1000 ? 1000 : 40;
        else if (glyph->class == CLASS_LETTER)
            *(glyph->typed != glyph->folded ? &upper : &lower) = 26;
        else if (glyph->class == CLASS_DIGIT)
            digits = 10;
        else
            symbols = 33;
    }

    uint64_t alphabet = is_hex && digits > 0 && lower + upper == 26
                            ? 16
                            : lower + upper + digits + symbols + others;
    /* Of four characters at once, so that the rounding does not add up. */
    return choice_cost(alphabet * alphabet * alphabet * alphabet) * glyphs->count / 4;
}

int glyphs_case_cost(const struct glyphs *glyphs, int start, int end)
{
    int letters = 0, capitals = 0;

    for (int i = start; i < end; i++) {
        letters += glyphs->at[i].class == CLASS_LETTER;
        capitals += glyphs->at[i].upper;
    }
    if (capitals == 0)
        return 0;
    if (capitals == letters || (capitals == 1 && glyphs->at[start].upper))
        return BIT;

    /* Name the odd ones out, or spell out the case of every letter. */
    int odd = capitals < letters - capitals ? capitals : letters - capitals;
    int named = odd * choice_cost((uint64_t)letters);
    return MIXED_CASE_COST + (named < letters * BIT ? named : letters * BIT);
}

bool glyphs_cut_a_run(const struct glyphs *glyphs, int at)
{
    return at > 0 && at < glyphs->count && glyphs->at[at - 1].class == glyphs->at[at].class &&
           glyphs->at[at - 1].upper >= glyphs->at[at].upper &&
           glyphs->at[at].echo_cost != HABIT_COST;
}
