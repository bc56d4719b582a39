/* SPDX-License-Identifier: BSD-3-Clause */
/* Parts of a password as entries of the lists. The context of the sink is the splitter. */
#include "guess/split.h"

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

static uint32_t follow(const struct search *search, uint32_t node, int32_t point)
{
    struct splitter *splitter = search->sink->context;

    if (splitter->step_count == STEPS_MAX)
        return NO_NODE;
    splitter->steps[splitter->step_count].before = node;
    splitter->steps[splitter->step_count].point = point;
    return splitter->step_count++;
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

/* Asks about the splitter's `form`. The piece comes with the cost that an entry must stay under. */
static void ask(const struct piece_sink *sink, struct piece piece, int length, bool exact,
                int extra)
{
    const struct splitter *splitter = sink->context;

    splitter->lists.ask(splitter->lists.context, splitter->form, length, exact, &piece);
    piece.kind = PIECE_ENTRY;
    piece.cost += extra;
    if (piece.source)
        sink->take(sink->context, piece);
}

static void reach(const struct search *search, const struct reading *reading, int start, int end)
{
    struct splitter *splitter = search->sink->context;
    struct text *form = splitter->form;
    int total = smaller(splitter->limit, splitter->cost_to[splitter->password.count]), count = 0;
    int room = smaller(total - splitter->least_after[end], splitter->cost_to[end]) -
               splitter->cost_to[start];
    int32_t points[ENTRY_MAX];

    /* Folding trims spaces, so a part that ends in one would only be a shorter one again. */
    if (reading->read < ENTRY_MIN || room - reading->cost <= ENTRY_COST_MIN ||
        splitter->steps[reading->node].point == ' ')
        return;

    int extra = reading_cost(reading, search->glyphs, start, end) +
                cut_cost(search->glyphs, start, end, search->backwards);

    if (room - extra <= splitter->lists.least_cost(splitter->lists.context, reading->read) ||
        splitter->probes++ >= PROBES_MAX)
        return;
    for (uint32_t node = reading->node; node != 0; node = splitter->steps[node].before)
        points[count++] = splitter->steps[node].point;
    for (form->size = 0; count > 0;)
        form->size += text_put(points[--count], form->bytes + form->size);
    ask(search->sink, (struct piece){.start = start, .end = end, .cost = room - extra},
        reading->read, false, extra);
}

void find_entries(struct splitter *splitter, int first, bool backwards,
                  const struct piece_sink *sink)
{
    splitter->step_count = 1;
    match_from(&(struct search){.follow = follow,
                                .reach = reach,
                                .glyphs = &splitter->password,
                                .sink = sink,
                                .longest = ENTRY_MAX,
                                .cost_max = DISGUISES_COST_MAX,
                                .backwards = backwards,
                                .is_blind = true},
               first);
}

static void try_exact(struct splitter *splitter, int start, int end, bool lower,
                      const struct piece_sink *sink)
{
    const struct glyphs *glyphs = &splitter->password;
    int case_cost = lower ? glyphs_case_cost(glyphs, start, end) : 0;
    struct text *form = splitter->form;

    form->size = 0;
    for (const struct glyph *glyph = &glyphs->at[start]; glyph < &glyphs->at[end]; glyph++)
        if (glyph->typed)
            form->size += text_put(lower && glyph->upper ? glyph->folded : glyph->typed,
                                   form->bytes + form->size);
    if (!lower || case_cost > 0)
        ask(sink, (struct piece){.start = start, .end = end, .cost = NO_MATCH}, end - start, true,
            case_cost);
}

void find_exact_entries(struct splitter *splitter, int first, const struct piece_sink *sink)
{
    const struct glyphs *glyphs = &splitter->password;
    int start = 0, end = glyphs->count;

    if (first == 0) {
        offer(sink, PIECE_ENTRY, start, end, splitter->lists.whole_cost);
        try_exact(splitter, start, end, true, sink);
    }
    while (start <= first && glyphs->at[start].class != CLASS_LETTER)
        start++;
    while (start == first && glyphs->at[end - 1].class != CLASS_LETTER)
        end--;
    for (int lower = 0; start == first && lower <= 1; lower++)
        if (end - start >= ENTRY_MIN && end - start < glyphs->count)
            try_exact(splitter, start, end, lower, sink);
}
