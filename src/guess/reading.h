/* SPDX-License-Identifier: BSD-3-Clause */
/*
 * A reading takes some glyphs for a word in disguise: with look-alikes, accents, things between
 * the letters, doubled letters or odd capitals, and perhaps backwards. This has the steps that
 * lead from one reading to the next. matcher.c and enumerate.c decide which steps to take.
 */
#ifndef BLOOMPW_GUESS_READING_H
#define BLOOMPW_GUESS_READING_H

#include "guess/glyph_costs.h"

#define NO_NODE UINT32_MAX

enum { READINGS_MAX = 64 };             /* that a search follows at one time */
enum { ENTRY_MIN = 3, ENTRY_MAX = 40 }; /* glyphs in a part that is worth asking a list about */
enum { GAP_COST = 5 * BIT, OTHER_GAP_COST = 8 * BIT, DIGIT_GAP_COST = 10 * BIT };
enum { PHRASE_GAP_COST = 1 * BIT, SECOND_LETTER_COST = 1 * BIT };
/* A number in a word is most often a year, or as short. Its first digit costs DIGIT_GAP_COST. */
enum { YEAR_DIGITS = 4, FURTHER_DIGIT_COST = 15, LONG_NUMBER_DIGIT_COST = 5 * BIT };
/* Of taking up a habit. */
enum { LOOK_ALIKES_COST = 28, HIDDEN_VOWELS_COST = 28, LAYOUT_COST = 2 * BIT };

#define VOWELS "aeiou"

enum {
    AT_WORD = 1 << 0,     /* the next glyph begins a word of a phrase */
    JUST_PASSED = 1 << 1, /* the last glyph was passed over */
    HAS_LETTER = 1 << 2,
    HAS_DISGUISE = 1 << 3,
    HAS_LITERAL = 1 << 4, /* a look-alike was taken for itself */
    HAS_ECHO = 1 << 5,    /* a doubled glyph was passed over */
    HAS_ODD_CAPITAL = 1 << 6,
    IN_OWN_SCRIPT = 1 << 7, /* a letter of another layout was taken for itself or its look-alike */
};

struct reading {
    uint32_t node; /* where it leads in the vocabulary */
    int cost;      /* of its disguises */
    int32_t gap;   /* the key that was last passed over, unless as an echo; or 0 */
    int read;      /* glyphs that were not passed over */
    int traits, habits;
    int digits; /* of the number that was last passed over */
};

static inline struct reading reading_begin(uint32_t root, bool backwards)
{
    struct reading reading = {.node = root, .traits = AT_WORD};

    if (backwards) {
        reading.cost = REVERSAL_COST;
        reading.habits = HABIT_BACKWARDS;
    }
    return reading;
}

/* Takes the glyph for itself. The caller moves the node on. */
static inline struct reading reading_take(struct reading reading, const struct glyph *glyph)
{
    if (glyph->class == CLASS_LETTER)
        reading.traits |= HAS_LETTER;
    if (glyph->class == CLASS_LETTER && glyph->latin_key[0])
        reading.traits |= IN_OWN_SCRIPT;
    if (glyph->upper && !(reading.traits & AT_WORD))
        reading.traits |= HAS_ODD_CAPITAL;
    reading.traits &= ~(AT_WORD | JUST_PASSED);
    reading.read++;
    return reading;
}

/* Takes the glyph for its look-alike number `which`. The caller moves the node on. */
static inline struct reading reading_unmask(struct reading reading, const struct glyph *glyph,
                                            int which)
{
    if (glyph->class != CLASS_LETTER && !(reading.traits & HAS_DISGUISE)) {
        reading.cost += LOOK_ALIKES_COST;
        reading.habits |= HABIT_LOOK_ALIKES;
    }
    reading.cost += glyph_disguise_cost(glyph);
    reading.cost += which * SECOND_LETTER_COST;
    reading.traits |= HAS_DISGUISE;
    return reading_take(reading, glyph);
}

/* Takes the glyph for a vowel that it hides. The caller moves the node on. */
static inline struct reading reading_reveal(struct reading reading, const struct glyph *glyph)
{
    if (!(reading.habits & HABIT_HIDDEN_VOWELS))
        reading.cost += HIDDEN_VOWELS_COST;
    reading.cost += HABIT_COST;
    reading.habits |= HABIT_HIDDEN_VOWELS;
    reading.traits |= HAS_DISGUISE;
    return reading_take(reading, glyph);
}

/* Nobody changes the layout within a word, so its letters are read all one way or all the other. */
static inline bool may_take_latin_key(const struct reading *reading, const struct glyph *glyph)
{
    return glyph->latin_key[0] && !(reading->traits & IN_OWN_SCRIPT);
}

static inline bool must_take_latin_key(const struct reading *reading, const struct glyph *glyph)
{
    return (reading->habits & HABIT_OTHER_LAYOUT) && glyph->class == CLASS_LETTER &&
           glyph->latin_key[0];
}

/* Takes the glyph for what its key gives on a Latin layout. The caller moves the node on. */
static inline struct reading reading_switch(struct reading reading, const struct glyph *glyph)
{
    if (!(reading.habits & HABIT_OTHER_LAYOUT))
        reading.cost += LAYOUT_COST;
    reading = reading_take(reading, glyph);
    reading.habits |= HABIT_OTHER_LAYOUT;
    reading.traits &= ~IN_OWN_SCRIPT;
    return reading;
}

/* Is it a further digit of a number that is being passed over, as in cho1994colate? */
static inline bool continues_number(const struct reading *reading, const struct glyph *glyph)
{
    return glyph->is_inside && (reading->traits & JUST_PASSED) && reading->digits > 0;
}

/* Is it the key of the last gap again, as in p-a-s-s, or the next digit, as in p1a2s3s? */
static inline bool repeats_last_gap(const struct reading *reading, const struct glyph *glyph)
{
    return glyph->key == reading->gap ||
           (ascii_is_digit(reading->gap) && glyph->key == reading->gap + 1);
}

/* Does it begin a gap that is like the last one? */
static inline bool is_habitual_gap(const struct reading *reading, const struct glyph *glyph)
{
    return glyph->class != CLASS_LETTER && !(reading->traits & JUST_PASSED) &&
           repeats_last_gap(reading, glyph);
}

/* Is the glyph one of a doubled pair, as in ppaassss? */
static inline bool is_echo(const struct reading *reading, const struct glyph *glyph)
{
    return glyph->echo_cost && !(reading->traits & JUST_PASSED) &&
           !repeats_last_gap(reading, glyph);
}

static inline struct reading reading_pass_echo(struct reading reading, const struct glyph *glyph)
{
    reading.cost += glyph->echo_cost;
    reading.traits |= JUST_PASSED | HAS_ECHO;
    return reading;
}

/* What the glyph costs as a gap in a word, or NO_MATCH if it cannot be one. */
static inline int gap_cost(const struct reading *reading, const struct glyph *glyph)
{
    bool is_first_of_gap = !(reading->traits & JUST_PASSED);

    if (glyph->class == CLASS_LETTER)
        return NO_MATCH;
    if (is_habitual_gap(reading, glyph))
        return HABIT_COST;
    if (continues_number(reading, glyph) && reading->digits < YEAR_DIGITS)
        return FURTHER_DIGIT_COST;
    if (continues_number(reading, glyph))
        return LONG_NUMBER_DIGIT_COST;
    if (glyph->class == CLASS_DIGIT && (!is_first_of_gap || reading->gap))
        return NO_MATCH;
    if (glyph->class == CLASS_DIGIT)
        return DIGIT_GAP_COST;
    /* The words of a phrase have one sign between them, or a sign and a blank. */
    if ((reading->traits & AT_WORD) && (is_first_of_gap || glyph->folded == ' '))
        return PHRASE_GAP_COST;
    if (reading->gap && !repeats_last_gap(reading, glyph))
        return OTHER_GAP_COST;
    return GAP_COST;
}

/* The result costs NO_MATCH or more if the glyph cannot be a gap. */
static inline struct reading reading_pass_gap(struct reading reading, const struct glyph *glyph)
{
    reading.cost += gap_cost(&reading, glyph);
    if (continues_number(&reading, glyph))
        reading.digits++;
    else
        reading.digits = glyph->class == CLASS_DIGIT;
    reading.gap = glyph->key;
    reading.traits |= JUST_PASSED;
    return reading;
}

/* Could a word end here? It cannot with a gap, nor with the space of a phrase. */
static inline bool reading_is_whole(const struct reading *reading)
{
    return !(reading->traits & (AT_WORD | JUST_PASSED));
}

/* The glyphs [start, end) that a search has come over. */
struct stretch {
    int start, end;
};

/* Makes the stretch longer in the direction of the search, and returns its new glyph or NULL. */
static inline const struct glyph *stretch_grow(struct stretch *stretch, const struct glyphs *glyphs,
                                               bool backwards)
{
    if (backwards && stretch->start > 0)
        return &glyphs->at[--stretch->start];
    if (!backwards && stretch->end < glyphs->count)
        return &glyphs->at[stretch->end++];
    return NULL;
}

/* The empty stretch that grows by glyph `first`. */
static inline struct stretch stretch_before(int first, bool backwards)
{
    if (backwards)
        return (struct stretch){.start = first + 1, .end = first + 1};
    return (struct stretch){.start = first, .end = first};
}

/* Would some word of a large vocabulary fit such a reading by chance? */
bool reading_is_chance(const struct reading *reading, const struct glyphs *glyphs,
                       struct stretch stretch);

/* What it costs to take up these habits. */
int habits_cost(int habits);

/* What the reading adds to a word's cost, capitals included. */
int reading_cost(const struct reading *reading, const struct glyphs *glyphs,
                 struct stretch stretch);

/* Offers the word that the reading makes of the stretch. `cost` is that of the word itself. */
void offer_reading(const struct piece_sink *sink, enum piece_kind kind,
                   const struct reading *reading, const struct glyphs *glyphs,
                   struct stretch stretch, int cost);

#endif
