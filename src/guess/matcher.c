/* SPDX-License-Identifier: BSD-3-Clause */
#include "guess/matcher.h"

/* The readings of the glyphs so far. The literal one comes first, so it is never crowded out. */
struct front {
    int count;
    struct reading at[READINGS_MAX];
};

static bool have_the_same_future(const struct reading *a, const struct reading *b)
{
    return a->node == b->node && a->gap == b->gap && a->traits == b->traits &&
           a->habits == b->habits && a->digits == b->digits;
}

/* Keeps the reading, unless it is too dear, an equal one is as cheap, or the front is full. */
static inline void keep(const struct search *search, struct front *front, struct reading reading)
{
    if (reading.cost > search->cost_max)
        return;
    for (struct reading *kept = front->at; kept < front->at + front->count; kept++) {
        if (have_the_same_future(kept, &reading)) {
            if (reading.cost < kept->cost)
                *kept = reading;
            return;
        }
    }
    if (front->count < READINGS_MAX)
        front->at[front->count++] = reading;
}

/* Keeps the reading at `node`, and also past a space there, since that need not be typed. */
static inline void arrive(const struct search *search, struct front *next, struct reading reading,
                          uint32_t node)
{
    reading.node = node;
    keep(search, next, reading);
    reading.node = search->follow(search->graph, node, ' ');
    reading.traits |= AT_WORD;
    if (reading.node != NO_NODE)
        keep(search, next, reading);
}

static uint32_t follow_glyph(const struct search *search, uint32_t node, const struct glyph *glyph)
{
    if (search->has_bare_letters)
        return search->follow(search->graph, node, glyph->bare);
    return search->follow(search->graph, node, glyph->folded);
}

static inline void read_as_itself(const struct search *search, struct front *next,
                                  const struct reading *from, const struct glyph *glyph)
{
    if (glyph->folded <= ' ')
        return;

    uint32_t node = follow_glyph(search, from->node, glyph);
    if (node != NO_NODE)
        arrive(search, next, reading_take(*from, glyph), node);
}

static void read_as_look_alikes(const struct search *search, struct front *next,
                                const struct reading *from, const struct glyph *glyph)
{
    for (int which = 0; which < LOOK_ALIKES && glyph->looks_like[which]; which++) {
        uint32_t node = search->follow(search->graph, from->node, glyph->looks_like[which]);

        if (node != NO_NODE)
            arrive(search, next, reading_unmask(*from, glyph, which), node);
    }
}

static void read_as_vowels(const struct search *search, struct front *next,
                           const struct reading *from, const struct glyph *glyph)
{
    for (const char *vowel = VOWELS; *vowel; vowel++) {
        uint32_t node = search->follow(search->graph, from->node, *vowel);

        if (node != NO_NODE)
            arrive(search, next, reading_reveal(*from, glyph), node);
    }
}

static void read_as_latin_keys(const struct search *search, struct front *next,
                               const struct reading *from, const struct glyph *glyph)
{
    for (size_t which = 0; which < sizeof glyph->latin_key && glyph->latin_key[which]; which++) {
        uint32_t node = search->follow(search->graph, from->node, glyph->latin_key[which]);

        if (node != NO_NODE)
            arrive(search, next, reading_switch(*from, glyph), node);
    }
}

static void pass_over(const struct search *search, struct front *next, const struct reading *from,
                      const struct glyph *glyph)
{
    if (from->read == 0)
        return;
    if (is_echo(from, glyph))
        keep(search, next, reading_pass_echo(*from, glyph));
    else if (gap_cost(from, glyph) != NO_MATCH)
        keep(search, next, reading_pass_gap(*from, glyph));
}

static void read_glyph(const struct search *search, struct front *next, const struct reading *from,
                       const struct glyph *glyph)
{
    if (glyph->is_plain) {
        read_as_itself(search, next, from, glyph);
        return;
    }
    if (!must_take_latin_key(from, glyph)) {
        read_as_itself(search, next, from, glyph);
        read_as_look_alikes(search, next, from, glyph);
    }
    if (glyph->hides_vowel)
        read_as_vowels(search, next, from, glyph);
    if (may_take_latin_key(from, glyph))
        read_as_latin_keys(search, next, from, glyph);
    pass_over(search, next, from, glyph);
}

static void match_disguises(const struct search *search, int first)
{
    struct stretch stretch = stretch_before(first, search->backwards);
    struct front fronts[2], *now = fronts;

    now->count = 1;
    now->at[0] = reading_begin(search->root, search->backwards);
    for (int length = 1; length <= search->longest && now->count > 0; length++) {
        const struct glyph *glyph = stretch_grow(&stretch, search->glyphs, search->backwards);
        struct front *next = &fronts[length % 2];

        next->count = 0;
        for (const struct reading *from = now->at; glyph && from < now->at + now->count; from++)
            read_glyph(search, next, from, glyph);
        *search->effort -= now->count;
        now = next;
        for (int i = 0; i < now->count; i++)
            if (reading_is_whole(&now->at[i]))
                search->reach(search, &now->at[i], stretch);
    }
}

/* Follows the text as it was typed, and nothing else. */
static void match_plainly(const struct search *search, int first)
{
    struct reading reading = reading_begin(search->root, false);
    int last = smaller(first + ENTRY_MAX, search->glyphs->count) - 1;

    for (int at = first; at <= last; at++) {
        const struct glyph *glyph = &search->glyphs->at[at];

        reading = reading_take(reading, glyph);
        reading.node = follow_glyph(search, reading.node, glyph);
        if (reading.node == NO_NODE)
            return;
        if (glyph->folded == ' ')
            reading.traits |= AT_WORD;
        else
            search->reach(search, &reading, (struct stretch){.start = first, .end = at + 1});
    }
}

void match_from(const struct search *search, int first)
{
    if (*search->effort > 0)
        match_disguises(search, first);
    else if (!search->backwards)
        match_plainly(search, first);
}
