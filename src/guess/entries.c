/* SPDX-License-Identifier: BSD-3-Clause */
#include "guess/entries.h"

#include <stdlib.h>

enum {
    ENTRY_COST_MIN = 12 * BIT, /* so that a short list cannot make four words cheap */
    CUT_FREE_LENGTH = 7,
    CUT_COST = 2 * BIT,
};

int entry_cost(uint64_t entries)
{
    return larger(choice_cost(entries), ENTRY_COST_MIN);
}

/*
 * An entry that begins or ends in the middle of a run is often there by chance. A long one is more
 * often a false hit than a real one, and a long list has nearly every short string. Charging for
 * that spares most of the lookups, and with them most false refusals.
 */
static int cut_cost(const struct glyphs *glyphs, struct stretch part, bool backwards)
{
    int cuts = glyphs_cut_a_run(glyphs, part.start) + glyphs_cut_a_run(glyphs, part.end);
    int doubts = abs(part.end - part.start - CUT_FREE_LENGTH);

    if (backwards)
        doubts++;
    return cuts * doubts * CUT_COST;
}

/* Asks about the search's `form`. If a list has it for less than `room`, that is a piece. */
static void ask(struct entry_search *search, struct stretch part, struct list_question question,
                int extra, int habits)
{
    struct piece piece = {
        .kind = PIECE_ENTRY, .start = part.start, .end = part.end, .habits = habits};

    question.text = search->form;
    piece.cost = search->lists.ask(search->lists.context, &question, &piece.source) + extra;
    if (piece.source)
        paths_take(search->paths, piece);
}

static int room_for(const struct paths *paths, struct stretch part, const struct reading *reading)
{
    return paths_room_for(paths, part) + paths_paid_for(paths, part.start, reading->habits);
}

/* What the reading adds to an entry's cost, or NO_MATCH if no entry could be of use so. */
static int extra_cost(const struct entry_search *search, const struct reading *reading,
                      struct stretch part, bool backwards)
{
    const struct glyphs *glyphs = search->paths->password;

    if (reading->read < ENTRY_MIN)
        return NO_MATCH;

    int spare = room_for(search->paths, part, reading) - search->lists.least_cost;
    if (reading->cost >= spare || reading_is_chance(reading, glyphs, part))
        return NO_MATCH;

    int extra = reading_cost(reading, glyphs, part) + cut_cost(glyphs, part, backwards);
    if (extra >= spare)
        return NO_MATCH;
    return extra;
}

static void ask_folding_lists(struct entry_search *search, const struct reading *reading,
                              struct stretch part, int extra)
{
    struct list_question question = {.room = room_for(search->paths, part, reading) - extra};

    ask(search, part, question, extra, reading->habits);
}

/* Folding trims blanks, so a part that begins or ends with one is only a shorter one again. */
void find_plain_entries(struct entry_search *search, int first)
{
    const struct glyph *at = search->paths->password->at;
    struct reading reading = reading_begin(0, false);
    struct stretch part = stretch_before(first, false);
    struct text *form = search->form;

    if (at[first].folded <= ' ')
        return;
    form->size = 0;
    while (reading.read < ENTRY_MAX && search->plain_probes > 0) {
        const struct glyph *glyph = stretch_grow(&part, search->paths->password, false);

        if (!glyph)
            return;
        reading = reading_take(reading, glyph);
        form->size += text_put(glyph->folded, form->bytes + form->size);

        int extra = extra_cost(search, &reading, part, false);
        if (extra != NO_MATCH && glyph->folded != ' ') {
            search->plain_probes--;
            ask_folding_lists(search, &reading, part, extra);
        }
    }
}

static void ask_about_disguise(void *context, const struct reading *reading, struct stretch part)
{
    struct entry_search *search = context;
    const struct enumeration *enumeration = &search->enumeration;
    bool is_plain = reading->cost == 0;

    if (is_plain || search->probes == 0 || enumeration->steps[reading->node].point == ' ')
        return;

    int extra = extra_cost(search, reading, part, enumeration->backwards);
    if (extra == NO_MATCH)
        return;
    search->probes--;
    enumerated_text(enumeration, reading, search->form);
    ask_folding_lists(search, reading, part, extra);
}

void find_disguised_entries(struct entry_search *search, int first, bool backwards)
{
    struct enumeration *enumeration = &search->enumeration;

    if (search->probes == 0)
        return;
    enumeration->glyphs = search->paths->password;
    enumeration->backwards = backwards;
    enumeration->reach = ask_about_disguise;
    enumeration->context = search;
    enumerate_from(enumeration, first);
}

static int32_t as_typed(const struct glyph *glyph)
{
    return glyph->typed;
}

static int32_t in_lower_case(const struct glyph *glyph)
{
    if (glyph->upper)
        return glyph->folded;
    return glyph->typed;
}

static void ask_exact_lists(struct entry_search *search, struct stretch part,
                            int32_t (*spelling)(const struct glyph *), int extra)
{
    const struct glyph *at = search->paths->password->at;
    struct text *form = search->form;

    form->size = 0;
    for (int i = part.start; i < part.end; i++)
        if (at[i].typed)
            form->size += text_put(spelling(&at[i]), form->bytes + form->size);
    ask(search, part, (struct list_question){.room = NO_MATCH, .exact = true}, extra, 0);
}

static void ask_in_lower_case(struct entry_search *search, struct stretch part)
{
    int case_cost = glyphs_case_cost(search->paths->password, part.start, part.end);

    if (case_cost > 0)
        ask_exact_lists(search, part, in_lower_case, case_cost);
}

/* The password from its first letter, which is glyph `first`, to its last. */
static struct stretch core_from(const struct glyphs *glyphs, int first)
{
    struct stretch core = {.start = first, .end = glyphs->count};

    while (glyphs->at[core.end - 1].class != CLASS_LETTER)
        core.end--;
    return core;
}

void find_exact_entries(struct entry_search *search, int first)
{
    const struct glyphs *glyphs = search->paths->password;

    if (first == 0) {
        paths_take(search->paths, (struct piece){.kind = PIECE_ENTRY,
                                                 .end = glyphs->count,
                                                 .cost = search->lists.whole_cost});
        ask_in_lower_case(search, (struct stretch){.end = glyphs->count});
    }
    if (glyphs->at[first].class != CLASS_LETTER || glyphs->at[first].letters_before > 0)
        return;

    struct stretch core = core_from(glyphs, first);
    if (core.end - core.start >= ENTRY_MIN && core.end - core.start < glyphs->count) {
        ask_exact_lists(search, core, as_typed, 0);
        ask_in_lower_case(search, core);
    }
}
