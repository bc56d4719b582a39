/* SPDX-License-Identifier: BSD-3-Clause */
#include "guess/entries.h"

#include "guess/matcher.h"

enum {
    /* Few entries are short, so a short one is found sooner than the list's size suggests. */
    ENTRY_COST_PER_GLYPH = 36,
    ENTRY_COST_MIN = 12 * BIT, /* so that a short list cannot make four words cheap */
    CUT_FREE_LENGTH = 7,
    CUT_COST = 2 * BIT,
    DISGUISES_COST_MAX = 20 * BIT,
};

int entry_cost(uint64_t entries, int length)
{
    int cost = smaller(choice_cost(entries), length * ENTRY_COST_PER_GLYPH);

    return cost > ENTRY_COST_MIN ? cost : ENTRY_COST_MIN;
}

static uint32_t follow(void *context, uint32_t node, int32_t point)
{
    struct entry_search *search = context;

    if (search->count == STEPS_MAX)
        return NO_NODE;
    search->steps[search->count].before = node;
    search->steps[search->count].point = point;
    return search->count++;
}

/*
 * A long entry that begins or ends in the middle of a run is more often a false hit than a real
 * one. Charging for that spares most of the lookups, and with them most false refusals.
 */
static int cut_cost(const struct glyphs *glyphs, int start, int end, bool reversed)
{
    int excess = end - start > CUT_FREE_LENGTH ? end - start - CUT_FREE_LENGTH : 0;

    return (glyphs_cut_a_run(glyphs, start) + glyphs_cut_a_run(glyphs, end)) * (excess + reversed) *
           CUT_COST;
}

static void reach(void *context, const struct reading *reading, int start, int end)
{
    struct entry_search *search = context;
    const struct lists *lists = search->lists;
    int32_t points[ENTRY_MAX];
    int room = search->room(search->sink->context, start, end) - reading->cost, count = 0;

    /* Folding trims spaces, so a part that ends in one would only be a shorter one again. */
    if (reading->read < ENTRY_MIN || room <= ENTRY_COST_MIN ||
        search->steps[reading->node].point == ' ')
        return;

    int extra = reading_cost(reading, search->glyphs, start, end) +
                cut_cost(search->glyphs, start, end, search->backwards);
    struct list_question question = {.bytes = search->form->bytes,
                                     .length = reading->read,
                                     .limit = room + reading->cost - extra};
    if (question.limit <= lists->least_cost(lists->context, reading->read))
        return;
    for (uint32_t node = reading->node; node != 0; node = search->steps[node].before)
        points[count++] = search->steps[node].point;
    while (count > 0)
        question.size += text_put(points[--count], search->form->bytes + question.size);

    int cost = lists->ask(lists->context, &question);
    if (cost < NO_MATCH)
        search->sink->take(search->sink->context, (struct piece){.kind = PIECE_ENTRY,
                                                                 .start = start,
                                                                 .end = end,
                                                                 .cost = cost + extra,
                                                                 .source = question.source});
}

void find_entries(struct entry_search *search, int first, bool backwards)
{
    search->count = 1;
    search->backwards = backwards;
    match_from(&(struct vocabulary){.follow = follow,
                                    .reach = reach,
                                    .context = search,
                                    .longest = ENTRY_MAX,
                                    .cost_max = DISGUISES_COST_MAX,
                                    .is_blind = true},
               search->glyphs, first, backwards);
}

static void try_exact(const struct lists *lists, struct text *form, const struct glyphs *glyphs,
                      int start, int end, bool lower, const struct piece_sink *sink)
{
    form->size = 0;
    for (int i = start; i < end; i++) {
        const struct glyph *glyph = &glyphs->at[i];
        if (glyph->typed)
            form->size += text_put(lower && glyph->upper ? glyph->folded : glyph->typed,
                                   form->bytes + form->size);
    }

    struct list_question question = {.bytes = form->bytes,
                                     .size = form->size,
                                     .length = end - start,
                                     .exact = true,
                                     .limit = NO_MATCH};
    int cost = lists->ask(lists->context, &question);
    if (cost < NO_MATCH)
        sink->take(sink->context,
                   (struct piece){.kind = PIECE_ENTRY,
                                  .start = start,
                                  .end = end,
                                  .cost = cost + (lower ? glyphs_case_cost(glyphs, start, end) : 0),
                                  .source = question.source});
}

void find_exact_entries(const struct lists *lists, const struct glyphs *glyphs, struct text *form,
                        const struct piece_sink *sink)
{
    int start = 0, end = glyphs->count;
    bool capitals = glyphs_case_cost(glyphs, start, end) > 0;

    offer(sink, PIECE_ENTRY, start, end, lists->whole_cost);
    if (capitals)
        try_exact(lists, form, glyphs, start, end, true, sink);
    while (start < end && glyphs->at[start].class != CLASS_LETTER)
        start++;
    while (start < end && glyphs->at[end - 1].class != CLASS_LETTER)
        end--;
    if (end - start < ENTRY_MIN || end - start == glyphs->count)
        return;
    try_exact(lists, form, glyphs, start, end, false, sink);
    if (capitals)
        try_exact(lists, form, glyphs, start, end, true, sink);
}
