/* SPDX-License-Identifier: BSD-3-Clause */
#include "guess/enumerate.h"

enum { FREE_CHOICES = 3, DISGUISES_COST_MAX = 20 * BIT };

/* A reading, and what it has made of the look-alikes that stand for two letters, such as 1. */
struct branch {
    struct reading reading;
    int choices;     /* how many of them it has met */
    int last_choice; /* which letter it took for the last */
};

/* The literal reading comes first, so it is never crowded out. */
struct front {
    int count;
    struct branch at[READINGS_MAX];
};

static void keep(struct front *front, struct branch branch)
{
    if (branch.reading.cost <= DISGUISES_COST_MAX && front->count < READINGS_MAX)
        front->at[front->count++] = branch;
}

/* Keeps the branch with `point` added to its text, if there is room for another step. */
static void spell(struct enumeration *enumeration, struct front *next, struct branch branch,
                  int32_t point)
{
    if (enumeration->step_count == STEPS_MAX)
        return;
    enumeration->steps[enumeration->step_count].before = branch.reading.node;
    enumeration->steps[enumeration->step_count].point = point;
    branch.reading.node = enumeration->step_count++;
    keep(next, branch);
}

/* An accent is no habit: a list may have a word with some of its accents, or with none. */
static bool is_habitual_disguise(const struct glyph *glyph)
{
    return glyph->class != CLASS_LETTER && glyph->looks_like[0];
}

static void read_as_itself(struct enumeration *enumeration, struct front *next,
                           struct branch branch, const struct glyph *glyph)
{
    if (glyph->folded <= ' ' && branch.reading.read == 0)
        return;
    if (is_habitual_disguise(glyph)) {
        if (branch.reading.traits & HAS_DISGUISE)
            return;
        branch.reading.traits |= HAS_LITERAL;
    }
    branch.reading = reading_take(branch.reading, glyph);
    spell(enumeration, next, branch, glyph->folded);
}

/* After FREE_CHOICES glyphs with two letters, each further one is read as the last was. */
static void read_as_look_alikes(struct enumeration *enumeration, struct front *next,
                                const struct branch *from, const struct glyph *glyph)
{
    if (is_habitual_disguise(glyph) && (from->reading.traits & HAS_LITERAL))
        return;
    for (int which = 0; which < LOOK_ALIKES && glyph->looks_like[which]; which++) {
        struct branch branch = *from;

        if (glyph->looks_like[1]) {
            if (from->choices >= FREE_CHOICES && which != from->last_choice)
                continue;
            branch.choices++;
            branch.last_choice = which;
        }
        branch.reading = reading_unmask(from->reading, glyph, which);
        spell(enumeration, next, branch, glyph->looks_like[which]);
    }
}

static void read_as_vowels(struct enumeration *enumeration, struct front *next,
                           struct branch branch, const struct glyph *glyph)
{
    branch.reading = reading_reveal(branch.reading, glyph);
    for (const char *vowel = VOWELS; *vowel; vowel++)
        spell(enumeration, next, branch, *vowel);
}

static void read_as_latin_keys(struct enumeration *enumeration, struct front *next,
                               struct branch branch, const struct glyph *glyph)
{
    branch.reading = reading_switch(branch.reading, glyph);
    for (size_t which = 0; which < sizeof glyph->latin_key && glyph->latin_key[which]; which++)
        spell(enumeration, next, branch, glyph->latin_key[which]);
}

/* A second doubled letter counts only where all of them are doubled. */
static bool may_be_echo(const struct reading *from, const struct glyph *glyph)
{
    return is_echo(from, glyph) && (!(from->traits & HAS_ECHO) || glyph->is_habit);
}

/* A reading has one kind of gap, and takes its digits either for gaps or for characters. */
static bool may_be_gap(const struct reading *from, const struct glyph *glyph)
{
    if (repeats_last_gap(from, glyph) || continues_number(from, glyph))
        return true;
    if (glyph->class == CLASS_DIGIT && (from->traits & (HAS_LITERAL | HAS_DISGUISE)))
        return false;
    return !from->gap;
}

/* The reading that passes over the glyph. It costs NO_MATCH or more if there is none. */
static struct reading passed_over(const struct reading *from, const struct glyph *glyph)
{
    if (from->read > 0 && may_be_echo(from, glyph))
        return reading_pass_echo(*from, glyph);
    if (from->read > 0 && may_be_gap(from, glyph))
        return reading_pass_gap(*from, glyph);
    return (struct reading){.cost = from->cost + NO_MATCH};
}

static void take_glyph(struct enumeration *enumeration, struct front *next,
                       const struct branch *from, const struct glyph *glyph)
{
    if (!must_take_latin_key(&from->reading, glyph)) {
        read_as_itself(enumeration, next, *from, glyph);
        read_as_look_alikes(enumeration, next, from, glyph);
    }
    if (glyph->hides_vowel && from->reading.read > 0)
        read_as_vowels(enumeration, next, *from, glyph);
    if (may_take_latin_key(&from->reading, glyph))
        read_as_latin_keys(enumeration, next, *from, glyph);
}

/* Has the reading passed over glyphs before, and is this one more of the same? */
static bool continues_habit(const struct reading *from, const struct glyph *glyph)
{
    if (!from->gap && !(from->traits & HAS_ECHO))
        return false;
    if (may_be_echo(from, glyph))
        return glyph->is_habit;
    return is_habitual_gap(from, glyph);
}

static void read_glyph(struct enumeration *enumeration, struct front *next,
                       const struct branch *from, const struct glyph *glyph)
{
    struct branch passing = *from;

    passing.reading = passed_over(&from->reading, glyph);
    if (!continues_habit(&from->reading, glyph))
        take_glyph(enumeration, next, from, glyph);
    keep(next, passing);
}

void enumerate_from(struct enumeration *enumeration, int first)
{
    bool backwards = enumeration->backwards;
    struct stretch stretch = stretch_before(first, backwards);
    struct front fronts[2], *now = fronts;

    enumeration->step_count = 1;
    now->count = 1;
    now->at[0] = (struct branch){.reading = reading_begin(0, backwards)};
    for (int length = 1; length <= ENTRY_MAX && now->count > 0; length++) {
        const struct glyph *glyph = stretch_grow(&stretch, enumeration->glyphs, backwards);
        struct front *next = &fronts[length % 2];

        next->count = 0;
        for (int i = 0; glyph && i < now->count; i++)
            read_glyph(enumeration, next, &now->at[i], glyph);
        now = next;
        for (int i = 0; i < now->count; i++)
            if (reading_is_whole(&now->at[i].reading))
                enumeration->reach(enumeration->context, &now->at[i].reading, stretch);
    }
}

void enumerated_text(const struct enumeration *enumeration, const struct reading *reading,
                     struct text *out)
{
    int32_t points[ENTRY_MAX];
    int count = 0;

    for (uint32_t node = reading->node; node != 0; node = enumeration->steps[node].before)
        points[count++] = enumeration->steps[node].point;
    for (out->size = 0; count > 0;)
        out->size += text_put(points[--count], out->bytes + out->size);
}
