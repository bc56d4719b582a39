/* SPDX-License-Identifier: BSD-3-Clause */
#include "guess/glyphs.h"

#include "filter/bytes.h"

#include <utf8proc.h>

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
    MIXED_CASE_COST = 50,   /* of a word that is not all in one case, or capitalised */
};

/* Where two of Unicode's blocks begin. */
enum { GREEK = 0x370, MORE_LATIN = 0x1E00 };

enum { FIRST_DISGUISE_COST = 30, FURTHER_DISGUISE_COST = 2, RARE_DISGUISE_COST = 30 };

/* People put digits after letters far more often than between them. */
enum { TO_DIGIT_COST = 15, TO_SYMBOL_COST = 10, TO_LETTER_COST = 20, BACK_TO_LETTER_COST = 75 };

static const struct {
    int32_t point;
    char letters[3];
} look_alikes[] = {
    {.point = '0', .letters = "o"},
    {.point = '1', .letters = "il"},
    {.point = '2', .letters = "z"},
    {.point = '3', .letters = "e"},
    {.point = '4', .letters = "a"},
    {.point = '5', .letters = "s"},
    {.point = '6', .letters = "gb"},
    {.point = '7', .letters = "tl"},
    {.point = '8', .letters = "b"},
    {.point = '9', .letters = "g"},
    {.point = '@', .letters = "a"},
    {.point = '$', .letters = "s"},
    {.point = '!', .letters = "il"},
    {.point = '|', .letters = "li"},
    {.point = '+', .letters = "t"},
    {.point = '(', .letters = "c"},
    {.point = '<', .letters = "c"},
    {.point = '#', .letters = "h"},
    {.point = 0xA3, .letters = "le"},
    {.point = 0xA7, .letters = "s"},
    {.point = 0xF8, .letters = "o"},
    {.point = 0x111, .letters = "d"},
    {.point = 0x131, .letters = "i"},
    {.point = 0x142, .letters = "l"},
    {.point = 0x20AC, .letters = "e"},
    /* Greek and Cyrillic twins of Latin letters */
    {.point = 0x3B1, .letters = "a"},
    {.point = 0x3BF, .letters = "o"},
    {.point = 0x430, .letters = "a"},
    {.point = 0x435, .letters = "e"},
    {.point = 0x43E, .letters = "o"},
    {.point = 0x440, .letters = "p"},
    {.point = 0x441, .letters = "c"},
    {.point = 0x443, .letters = "y"},
    {.point = 0x445, .letters = "x"},
    {.point = 0x455, .letters = "s"},
    {.point = 0x456, .letters = "i"},
};

static bool is_latin(int32_t point)
{
    return point >= 'a' && point <= 'z';
}

static void find_look_alikes(struct glyph *glyph)
{
    int32_t parts[4];
    int boundary = 0;

    for (size_t i = 0; i < COUNT_OF(look_alikes); i++)
        if (look_alikes[i].point == glyph->folded)
            memcpy(glyph->looks_like, look_alikes[i].letters, sizeof glyph->looks_like);
    /* An accented letter stands for the bare one. */
    if (glyph->folded > 0x7F &&
        utf8proc_decompose_char(glyph->folded, parts, 4, UTF8PROC_DECOMPOSE, &boundary) > 1 &&
        is_latin(parts[0]))
        glyph->looks_like[0] = (char)parts[0];
}

static enum glyph_class class_of(int32_t point)
{
    utf8proc_category_t category = utf8proc_category(point);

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
    return is_one_of(glyph->folded, " -._,'");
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
    if (glyph->folded >= 0x2E80)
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
        .key = is_one_of(folded, shifted) ? '0' + (int32_t)(strchr(shifted, folded) - shifted)
                                          : folded,
        .class = (uint8_t)class_of(folded),
        .upper = utf8proc_category(typed) == UTF8PROC_CATEGORY_LU,
    };
    if (!is_latin(folded))
        find_look_alikes(glyph);
}

static void set_costs(struct glyphs *glyphs)
{
    int32_t separator = 0;
    bool had_letters = false, began_upper = false;

    for (int i = 0; i < glyphs->count; i++) {
        struct glyph *glyph = &glyphs->at[i];
        const struct glyph *before = i > 0 ? glyph - 1 : NULL;

        glyph->cost = (int16_t)character_cost(glyph, before, separator);
        glyph->opening_cost = (int16_t)opening_cost(glyph, before, had_letters);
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

    text_normalise(TEXT_NFC, bytes, size, room);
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
        is_hex &= is_one_of(glyph->folded, "0123456789abcdef");
        if (glyph->folded > 0x7F)
            others = glyph->folded >= 0x2E80 || others == 1000 ? 1000 : 40;
        else if (glyph->class == CLASS_LETTER)
            *(glyph->upper ? &upper : &lower) = 26;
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
           glyphs->at[at - 1].upper >= glyphs->at[at].upper;
}
