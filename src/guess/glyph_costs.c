/* SPDX-License-Identifier: BSD-3-Clause */
#include "guess/glyph_costs.h"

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
    UNKNOWN_TOKEN_COST = 40,
    CAPITAL_COST = 40,
    LATE_CAPITAL_COST = 80, /* where the first letter was none */
    ONE_CASE_COST = 10,     /* of a word that is capitalised, or all in capitals */
    MIXED_CASE_COST = 90,   /* of a word with other capitals */
};

enum { ECHO_COST = 60, SYMBOL_ECHO_COST = 30, ALTERNATING_COST = 7 * BIT, ALTERNATING_MIN = 7 };

enum { RARE_DISGUISE_COST = 40 };

/* People put digits after letters far more often than between them. */
enum { TO_DIGIT_COST = 15, TO_SYMBOL_COST = 10, TO_LETTER_COST = 20, BACK_TO_LETTER_COST = 75 };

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

int glyph_disguise_cost(const struct glyph *glyph)
{
    if (glyph->class == CLASS_LETTER)
        return accent_cost(glyph);
    if (is_one_of(glyph->folded, "01345@$!"))
        return HABIT_COST;
    return HABIT_COST + RARE_DISGUISE_COST;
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

int glyph_class_change_cost(const struct glyph *glyph, const struct glyph *before)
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
        return glyph_class_change_cost(glyph, before) + LATE_CAPITAL_COST;
    return glyph_class_change_cost(glyph, before);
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

/* The second glyph of one key, or of a pair that follows another pair. */
static bool is_habitual_echo(const struct glyphs *glyphs, int at)
{
    return glyphs->at[at].ends_key ||
           (is_typed_again(glyphs, at) && at >= 3 && glyphs->at[at - 2].echo_cost);
}

static int echo_cost(const struct glyphs *glyphs, int at)
{
    if (glyphs->at[at].is_habit)
        return HABIT_COST;
    if (!is_typed_again(glyphs, at))
        return 0;
    if (glyphs->at[at].class == CLASS_SYMBOL)
        return SYMBOL_ECHO_COST;
    return ECHO_COST;
}

static void count_what_is_before(struct glyph *glyph, const struct glyph *before)
{
    glyph->letters_before = (int16_t)(before->letters_before + (before->class == CLASS_LETTER));
    glyph->capitals_before = (int16_t)(before->capitals_before + before->upper);
}

/* Is the glyph the first of a token that has a blank before it or after it? A lone letter is no
 * such token, but an initial or a numeral. */
static bool begins_spaced_token(const struct glyphs *glyphs, int at)
{
    int end = at;

    if (at > 0 && glyphs->at[at - 1].folded != ' ')
        return false;
    while (end < glyphs->count && glyphs->at[end].folded != ' ')
        end++;
    if (end == at || end - at == glyphs->count)
        return false;
    return end - at > 1 || glyphs->at[at].class != CLASS_LETTER;
}

static void price_each_glyph(struct glyphs *glyphs)
{
    struct history history = {.before = NULL};

    for (int i = 0; i < glyphs->count; i++) {
        struct glyph *glyph = &glyphs->at[i];

        if (history.before)
            count_what_is_before(glyph, history.before);
        glyph->is_habit = is_habitual_echo(glyphs, i);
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

void glyphs_set_costs(struct glyphs *glyphs)
{
    /* The habit is paid for once, and its capitals then cost nothing. */
    bool alternates = case_alternates(glyphs);

    for (int i = 0; alternates && i < glyphs->count; i++)
        glyphs->at[i].upper = false;
    price_each_glyph(glyphs);
    if (alternates)
        glyphs->at[0].opening_cost = ALTERNATING_COST;
}

bool glyphs_cut_a_run(const struct glyphs *glyphs, int at)
{
    return at > 0 && at < glyphs->count && glyphs->at[at - 1].class == glyphs->at[at].class &&
           glyphs->at[at - 1].upper >= glyphs->at[at].upper && !glyphs->at[at].is_habit;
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
