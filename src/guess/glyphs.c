/* SPDX-License-Identifier: BSD-3-Clause */
#include "guess/glyphs.h"

#include "filter/bytes.h"
#include "guess/layouts.h"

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
    /* Beside a blank, an attacker must also guess that what comes is no word. */
    UNKNOWN_TOKEN_COST = 25,
    CAPITAL_COST = 40,
    LATE_CAPITAL_COST = 80, /* where the first letter was none */
    ONE_CASE_COST = 10,     /* of a word that is capitalised, or all in capitals */
    MIXED_CASE_COST = 90,   /* of a word with other capitals */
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
    if (class_of(point) == CLASS_LETTER && *letters_like(point))
        return (int32_t)*letters_like(point);
    return point;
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
    if (glyph->folded >= MORE_LATIN)
        return TONE_COST;
    return ACCENT_COST;
}

int glyph_disguise_cost(const struct glyph *glyph, bool is_first)
{
    int cost = FURTHER_DISGUISE_COST;

    if (glyph->class == CLASS_LETTER)
        return accent_cost(glyph);
    if (is_first)
        cost = FIRST_DISGUISE_COST;
    if (!is_one_of(glyph->folded, "01345@$!"))
        cost += RARE_DISGUISE_COST;
    return cost;
}

/* What has come before a glyph. */
struct history {
    const struct glyph *before; /* or NULL */
    int32_t separator;          /* the last one, or 0 */
    bool began_upper;           /* the first letter was a capital */
};

static int symbol_cost(const struct glyph *glyph, const struct history *history)
{
    if (is_one_of(glyph->folded, "!#$*?@"))
        return COMMON_SYMBOL_COST;
    if (!is_separator(glyph))
        return SYMBOL_COST;
    if (history->before && history->before->class == CLASS_LETTER &&
        glyph->folded == history->separator)
        return SAME_SEPARATOR_COST;
    return SEPARATOR_COST;
}

static int letter_cost(const struct glyph *glyph, const struct glyph *before)
{
    int cost = OTHER_LETTER_COST;

    if (is_latin(glyph->folded))
        cost = LETTER_COST;
    if (is_accented(glyph))
        cost += accent_cost(glyph);
    if (glyph->upper != (before && before->upper))
        cost += CAPITAL_COST;
    return cost;
}

static int character_cost(const struct glyph *glyph, const struct history *history)
{
    if (glyph->folded >= FIRST_IDEOGRAPH)
        return IDEOGRAPH_COST;
    if (glyph->class == CLASS_DIGIT)
        return DIGIT_COST;
    if (glyph->class == CLASS_SYMBOL)
        return symbol_cost(glyph, history);
    return letter_cost(glyph, history->before);
}

static int change_of_class_cost(const struct glyph *glyph, const struct glyph *before)
{
    if (before->class == glyph->class || is_separator(before) || is_separator(glyph))
        return 0;
    if (glyph->class == CLASS_DIGIT)
        return TO_DIGIT_COST;
    if (glyph->class == CLASS_SYMBOL)
        return TO_SYMBOL_COST;
    if (before->class == CLASS_DIGIT && glyph->letters_before > 0)
        return BACK_TO_LETTER_COST;
    return TO_LETTER_COST;
}

static int opening_cost(const struct glyph *glyph, const struct history *history)
{
    const struct glyph *before = history->before;

    if (!before)
        return 0;
    if (glyph->upper && !before->upper && glyph->letters_before > 0 && !history->began_upper)
        return change_of_class_cost(glyph, before) + LATE_CAPITAL_COST;
    return change_of_class_cost(glyph, before);
}

static void find_look_alikes(struct glyph *glyph)
{
    const wchar_t *letters = letters_like(glyph->folded);

    glyph->looks_like[0] = (char)letters[0];
    glyph->looks_like[1] = (char)letters[1];
    if (glyph->class == CLASS_LETTER && is_latin(without_accents(glyph->folded)))
        glyph->looks_like[0] = (char)without_accents(glyph->folded);
}

static void append(struct glyphs *glyphs, int32_t folded, int32_t typed)
{
    static const char shifted[] = ")!@#$%^&*("; /* on the keys 0 to 9 */
    struct glyph *glyph = &glyphs->at[glyphs->count++];

    *glyph = (struct glyph){
        .folded = folded,
        .typed = typed,
        .bare = bare_letter(folded),
        .key = folded,
        .hides_vowel = folded == '*',
        .class = (uint8_t)class_of(folded),
        .upper = utf8proc_category(typed) == UTF8PROC_CATEGORY_LU,
    };
    if (is_latin(folded))
        return;
    if (is_one_of(folded, shifted))
        glyph->key = '0' + (int32_t)(strchr(shifted, folded) - shifted);
    find_look_alikes(glyph);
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

/* Is the glyph the one before it, typed again? Only the first may differ from it in case. */
static bool is_typed_again(const struct glyphs *glyphs, int at)
{
    const struct glyph *glyph = &glyphs->at[at];

    return at > 0 && glyph->typed && glyph->folded == glyph[-1].folded &&
           (at == 1 || glyph->typed == glyph[-1].typed);
}

static int echo_cost(const struct glyphs *glyphs, int at)
{
    if (glyphs->at[at].ends_key)
        return HABIT_COST;
    if (!is_typed_again(glyphs, at))
        return 0;
    if (at >= 3 && glyphs->at[at - 2].echo_cost)
        return HABIT_COST;
    if (glyphs->at[at].class == CLASS_SYMBOL)
        return SYMBOL_ECHO_COST;
    return ECHO_COST;
}

static void count_what_is_before(struct glyph *glyph, const struct glyph *before)
{
    glyph->letters_before = (int16_t)(before->letters_before + (before->class == CLASS_LETTER));
    glyph->capitals_before = (int16_t)(before->capitals_before + before->upper);
}

/* Is the glyph the first of a token that has a blank before it or after it? */
static bool begins_spaced_token(const struct glyphs *glyphs, int at)
{
    if (glyphs->at[at].folded == ' ')
        return false;
    if (at > 0)
        return glyphs->at[at - 1].folded == ' ';
    while (at < glyphs->count && glyphs->at[at].folded != ' ')
        at++;
    return at < glyphs->count;
}

static void set_costs(struct glyphs *glyphs)
{
    struct history history = {.before = NULL};

    for (int i = 0; i < glyphs->count; i++) {
        struct glyph *glyph = &glyphs->at[i];

        if (history.before)
            count_what_is_before(glyph, history.before);
        glyph->echo_cost = (int16_t)echo_cost(glyphs, i);
        glyph->is_plain = is_latin(glyph->folded) && !glyph->echo_cost;
        glyph->cost = (int16_t)character_cost(glyph, &history);
        if (history.before && glyph->echo_cost && (history.before->upper || !glyph->upper))
            glyph->cost = (int16_t)smaller(glyph->cost, glyph->echo_cost);
        if (begins_spaced_token(glyphs, i))
            glyph->cost += UNKNOWN_TOKEN_COST;
        glyph->opening_cost = (int16_t)opening_cost(glyph, &history);

        history.before = glyph;
        if (glyph->upper && glyph->letters_before == 0)
            history.began_upper = true;
        if (is_separator(glyph))
            history.separator = glyph->folded;
    }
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
            append(glyphs, parts[0], typed);
        if (count == 2)
            append(glyphs, parts[1], 0);
    }

    find_latin_keys(glyphs);
    mark_numbers_inside(glyphs);
    /* The habit is paid for once, and its capitals then cost nothing. */
    bool alternates = case_alternates(glyphs);
    for (int i = 0; alternates && i < glyphs->count; i++)
        glyphs->at[i].upper = false;
    set_costs(glyphs);
    if (alternates)
        glyphs->at[0].opening_cost = ALTERNATING_COST;
}

enum alphabet { LOWER, UPPER, DIGITS, SYMBOLS, OTHER_LETTERS, IDEOGRAPHS, ALPHABETS };

static enum alphabet alphabet_of(const struct glyph *glyph)
{
    if (glyph->folded >= FIRST_IDEOGRAPH)
        return IDEOGRAPHS;
    if (glyph->folded > 0x7F)
        return OTHER_LETTERS;
    if (glyph->class == CLASS_DIGIT)
        return DIGITS;
    if (glyph->class == CLASS_SYMBOL)
        return SYMBOLS;
    if (glyph->typed != glyph->folded)
        return UPPER;
    return LOWER;
}

/* How many characters an attacker must try at each place. */
static uint64_t alphabet_size(const struct glyphs *glyphs)
{
    static const unsigned sizes[ALPHABETS] = {26, 26, 10, 33, 40, 1000};
    bool has[ALPHABETS] = {false}, is_hex = true;
    uint64_t size = 0;

    for (const struct glyph *glyph = glyphs->at; glyph < glyphs->at + glyphs->count; glyph++) {
        has[alphabet_of(glyph)] = true;
        is_hex = is_hex && is_one_of(glyph->folded, "0123456789abcdef");
    }
    if (is_hex && has[DIGITS] && has[LOWER] != has[UPPER])
        return 16;
    if (has[IDEOGRAPHS])
        has[OTHER_LETTERS] = false;
    for (int alphabet = 0; alphabet < ALPHABETS; alphabet++)
        if (has[alphabet])
            size += sizes[alphabet];
    return size;
}

int glyphs_brute_force_cost(const struct glyphs *glyphs)
{
    uint64_t size = alphabet_size(glyphs);

    /* Of four characters at once, so that the rounding does not add up. */
    return choice_cost(size * size * size * size) * glyphs->count / 4;
}

int glyphs_case_cost(const struct glyphs *glyphs, int start, int end)
{
    const struct glyph *first = &glyphs->at[start], *last = &glyphs->at[end - 1];
    int capitals = last->capitals_before + last->upper - first->capitals_before;
    int letters = last->letters_before + (last->class == CLASS_LETTER) - first->letters_before;

    if (capitals == 0)
        return 0;
    if (capitals == letters || (capitals == 1 && first->upper))
        return ONE_CASE_COST;

    /* Name the odd ones out, or spell out the case of every letter. */
    int odd = smaller(capitals, letters - capitals);
    return MIXED_CASE_COST + smaller(odd * choice_cost((uint64_t)letters), letters * BIT);
}

bool glyphs_cut_a_run(const struct glyphs *glyphs, int at)
{
    return at > 0 && at < glyphs->count && glyphs->at[at - 1].class == glyphs->at[at].class &&
           glyphs->at[at - 1].upper >= glyphs->at[at].upper &&
           glyphs->at[at].echo_cost != HABIT_COST;
}
