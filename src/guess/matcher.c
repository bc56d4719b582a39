/* SPDX-License-Identifier: BSD-3-Clause */
#include "guess/matcher.h"

enum { READINGS_MAX = 64, CHOICES_MAX = 3 /* that a blind search tries freely */ };
enum {
    GAP_COST = 5 * BIT,
    OTHER_GAP_COST = 8 * BIT,
    DIGIT_GAP_COST = 10 * BIT,
    TITLE_CASE_COST = 2 * BIT
};

/* The readings of the glyphs so far. The literal one comes first, so it is never crowded out. */
struct front {
    int count;
    struct reading at[READINGS_MAX];
};

/* Keeps `from`, with these changes, unless an equal reading is as cheap. */
static inline void keep(const struct search *search, struct front *front,
                        const struct reading *from, uint32_t node, int cost, int32_t gap,
                        int traits)
{
    struct reading *at = front->at, *end = at + front->count;

    cost += from->cost;
    if (node == NO_NODE || cost > search->cost_max)
        return;
    while (at < end && (at->node != node || at->gap != gap || at->traits != traits))
        at++;
    if (at < end ? cost >= at->cost : front->count == READINGS_MAX)
        return;
    front->count += at == end;
    *at = (struct reading){.node = node,
                           .cost = cost,
                           .gap = gap,
                           .read = from->read + !(traits & JUST_PASSED),
                           .traits = traits};
}

static inline void read_as(const struct search *search, struct front *next,
                           const struct reading *from, int32_t point, int cost, int traits)
{
    uint32_t node = search->follow(search, from->node, point);

    keep(search, next, from, node, cost, from->gap, traits);
    /* The space in a phrase need not be typed. */
    if (node != NO_NODE && !search->is_blind)
        keep(search, next, from, search->follow(search, node, ' '), cost, from->gap,
             traits | AT_WORD);
}

/* What it costs to pass over the glyph, as in p-a-s-s, p1a2s3s or ppaassss; or NO_MATCH. */
static int passing_cost(const struct reading *from, const struct glyph *glyph, bool is_blind,
                        bool *is_echo)
{
    bool as_before =
        glyph->key == from->gap || (ascii_is_digit(from->gap) && glyph->key == from->gap + 1);
    bool is_digit = glyph->class == CLASS_DIGIT, follows_pass = from->traits & JUST_PASSED;
    bool has_habit =
        from->gap || (is_blind && is_digit && from->traits & (HAS_LITERAL | HAS_DISGUISE));

    *is_echo = glyph->echo_cost && !follows_pass && !as_before &&
               (!is_blind || !(from->traits & HAS_ECHO) || glyph->echo_cost == HABIT_COST);
    if (*is_echo)
        return glyph->echo_cost;
    if (glyph->class == CLASS_LETTER || (is_digit && follows_pass) ||
        (!as_before && has_habit && (is_blind || is_digit)))
        return NO_MATCH;
    return as_before && !follows_pass                ? HABIT_COST
           : is_digit                                ? DIGIT_GAP_COST
           : from->traits & AT_WORD && !follows_pass ? BIT
           : from->gap && !as_before                 ? OTHER_GAP_COST
                                                     : GAP_COST;
}

static void read_as_look_alike(const struct search *search, struct front *next,
                               const struct reading *from, const struct glyph *glyph, int traits)
{
    bool has_choice = search->is_blind && glyph->looks_like[1], took_second = traits & TOOK_SECOND;
    int cost = glyph_disguise_cost(glyph, !(traits & HAS_DISGUISE));

    traits = (has_choice ? (traits & ~TOOK_SECOND) + CHOICE : traits) | HAS_DISGUISE;
    for (int i = 0; i < 2 && glyph->looks_like[i]; i++)
        if (!has_choice || traits / CHOICE <= CHOICES_MAX || i == took_second)
            read_as(search, next, from, glyph->looks_like[i], cost + i * BIT,
                    traits | (has_choice && i ? TOOK_SECOND : 0));
}

static void read_glyph(const struct search *search, struct front *next, const struct reading *from,
                       const struct glyph *glyph)
{
    bool is_blind = search->is_blind, is_letter = glyph->class == CLASS_LETTER, is_echo = false;
    int passing = from->read > 0 && (!is_letter || glyph->echo_cost)
                      ? passing_cost(from, glyph, is_blind, &is_echo)
                      : NO_MATCH;
    bool must_pass = is_blind && passing == HABIT_COST && (from->gap || from->traits & HAS_ECHO);
    /* An accent is no habit: a list may have a word with some of its accents, or with none. */
    bool is_habit = is_blind && !is_letter && glyph->looks_like[0];
    int traits = (from->traits & ~(AT_WORD | JUST_PASSED)) | (is_letter ? HAS_LETTER : 0) |
                 (glyph->upper && !(from->traits & AT_WORD) ? HAS_ODD_CAPITAL : 0);

    if (!must_pass && !(is_habit && traits & HAS_DISGUISE) &&
        (glyph->folded > ' ' || (is_blind && from->read > 0)))
        read_as(search, next, from, glyph->folded, 0, traits | (is_habit ? HAS_LITERAL : 0));
    if (glyph->looks_like[0] && !must_pass && !(is_habit && traits & HAS_LITERAL))
        read_as_look_alike(search, next, from, glyph, traits);
    if (passing != NO_MATCH)
        keep(search, next, from, from->node, passing, is_echo ? from->gap : glyph->key,
             from->traits | JUST_PASSED |
                 (is_echo                       ? HAS_ECHO
                  : glyph->class == CLASS_DIGIT ? HAS_FILLER
                                                : 0));
}

void match_from(const struct search *search, int first)
{
    const struct glyphs *glyphs = search->glyphs;
    bool backwards = search->backwards;
    int longest = smaller(search->longest, backwards ? first + 1 : glyphs->count - first);
    struct front fronts[2], *now = fronts;

    now->count = 1;
    now->at[0] = (struct reading){
        .node = search->root, .cost = backwards * REVERSAL_COST, .traits = AT_WORD};
    for (int length = 1; length <= longest && now->count > 0; length++) {
        int at = backwards ? first + 1 - length : first + length - 1, start = smaller(first, at);
        struct front *next = &fronts[length % 2];

        next->count = 0;
        for (int i = 0; i < now->count; i++)
            read_glyph(search, next, &now->at[i], &glyphs->at[at]);
        now = next;
        for (int i = 0; i < now->count; i++)
            if (!(now->at[i].traits & (AT_WORD | JUST_PASSED)))
                search->reach(search, &now->at[i], start, start + length);
    }
}

int reading_cost(const struct reading *reading, const struct glyphs *glyphs, int start, int end)
{
    if ((reading->traits & (HAS_DISGUISE | HAS_LETTER)) == HAS_DISGUISE ||
        (reading->cost > 0 && reading->read < DISGUISED_MIN) ||
        (reading->gap && (glyphs_cut_a_run(glyphs, start) || glyphs_cut_a_run(glyphs, end))))
        return NO_MATCH;

    int case_cost = glyphs_case_cost(glyphs, start, end);
    return reading->cost +
           (reading->traits & HAS_ODD_CAPITAL ? case_cost : smaller(case_cost, TITLE_CASE_COST));
}
