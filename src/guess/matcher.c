/* SPDX-License-Identifier: BSD-3-Clause */
#include "guess/matcher.h"

enum { READINGS_MAX = 64, AMBIGUOUS_MAX = 3 /* choices that a blind search tries freely */ };
/* Any few characters are some short word in disguise, so a disguise needs a word of some length. */
enum { DISGUISED_MIN = 4 };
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

static inline void keep(const struct search *search, struct front *front, struct reading new)
{
    if (new.node == NO_NODE || new.cost > search->cost_max)
        return;
    for (struct reading *old = front->at; old < front->at + front->count; old++) {
        if (old->node == new.node && old->gap == new.gap && old->traits == new.traits) {
            *old = new.cost < old->cost ? new : *old;
            return;
        }
    }
    if (front->count < READINGS_MAX)
        front->at[front->count++] = new;
}

static inline void read_as(const struct search *search, struct front *next, struct reading reading,
                           int32_t point)
{
    reading.node = search->follow(search, reading.node, point);
    if (reading.node == NO_NODE)
        return;
    keep(search, next, reading);
    if (search->is_blind)
        return;
    /* The space in a phrase need not be typed. */
    reading.node = search->follow(search, reading.node, ' ');
    reading.traits |= AT_WORD;
    keep(search, next, reading);
}

/* The reading that passes over the glyph, as in p-a-s-s, p1a2s3s or ppaassss; or one of NO_NODE. */
static struct reading passing_over(struct reading reading, const struct glyph *glyph, bool is_blind)
{
    bool as_before =
        glyph->key == reading.gap || (ascii_is_digit(reading.gap) && glyph->key == reading.gap + 1);
    bool is_digit = glyph->class == CLASS_DIGIT, follows_pass = reading.traits & JUST_PASSED;

    bool has_habit =
        reading.gap || (is_blind && is_digit && reading.traits & (HAS_LITERAL | HAS_DISGUISE));
    bool may_begin = !has_habit || !(is_blind || is_digit);

    if (glyph->echo_cost && !follows_pass && !as_before && reading.read > 0 &&
        (!is_blind || !(reading.traits & HAS_ECHO) || glyph->echo_cost == HABIT_COST)) {
        reading.cost += glyph->echo_cost;
        reading.traits |= HAS_ECHO | JUST_PASSED;
    } else if (glyph->class != CLASS_LETTER && reading.read > 0 && !(is_digit && follows_pass) &&
               (as_before || may_begin)) {
        reading.cost += as_before && !follows_pass                  ? HABIT_COST
                        : is_digit                                  ? DIGIT_GAP_COST
                        : reading.traits & AT_WORD && !follows_pass ? BIT
                        : reading.gap && !as_before                 ? OTHER_GAP_COST
                                                                    : GAP_COST;
        reading.gap = glyph->key;
        reading.traits |= JUST_PASSED | (is_digit ? HAS_FILLER : 0);
    } else {
        reading.node = NO_NODE;
    }
    return reading;
}

static void read_as_look_alike(const struct search *search, struct front *next,
                               struct reading reading, const struct glyph *glyph)
{
    bool has_choice = search->is_blind && glyph->looks_like[1];
    bool took_second = reading.traits & TOOK_SECOND;

    reading.cost += glyph_disguise_cost(glyph, !(reading.traits & HAS_DISGUISE));
    reading.traits = (reading.traits & ~(has_choice ? TOOK_SECOND : 0)) | HAS_DISGUISE;
    reading.ambiguous += has_choice;
    for (int i = 0; i < 2 && glyph->looks_like[i]; i++, reading.cost += BIT) {
        if (!has_choice || reading.ambiguous <= AMBIGUOUS_MAX || i == took_second)
            read_as(search, next, reading, glyph->looks_like[i]);
        reading.traits |= has_choice ? TOOK_SECOND : 0;
    }
}

static void read_glyph(const struct search *search, struct front *next, struct reading reading,
                       const struct glyph *glyph)
{
    bool is_blind = search->is_blind, is_letter = glyph->class == CLASS_LETTER;
    struct reading passed = is_letter && !glyph->echo_cost ? (struct reading){.node = NO_NODE}
                                                           : passing_over(reading, glyph, is_blind);
    bool must_pass = is_blind && passed.node != NO_NODE &&
                     passed.cost - reading.cost == HABIT_COST &&
                     (reading.gap || reading.traits & HAS_ECHO);
    /* An accent is no habit: a list may have a word with some of its accents, or with none. */
    int habit = is_blind && !is_letter ? reading.traits : 0;

    reading.traits |= (glyph->upper && !(reading.traits & AT_WORD) ? HAS_ODD_CAPITAL : 0) |
                      (is_letter ? HAS_LETTER : 0);
    reading.traits &= ~(AT_WORD | JUST_PASSED);
    reading.read++;

    struct reading literal = reading;
    literal.traits |= is_blind && glyph->looks_like[0] && !is_letter ? HAS_LITERAL : 0;
    if (!must_pass && !(glyph->looks_like[0] && habit & HAS_DISGUISE) &&
        (glyph->folded > ' ' || (is_blind && reading.read > 1)))
        read_as(search, next, literal, glyph->folded);
    if (glyph->looks_like[0] && !must_pass && !(habit & HAS_LITERAL))
        read_as_look_alike(search, next, reading, glyph);
    keep(search, next, passed);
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
            read_glyph(search, next, now->at[i], &glyphs->at[at]);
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
