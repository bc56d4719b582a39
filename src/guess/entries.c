/* SPDX-License-Identifier: BSD-3-Clause */
#include "guess/entries.h"

enum {
    /* Few entries are short, so a short one is found sooner than the list's size suggests. */
    ENTRY_COST_PER_GLYPH = 36,
    ENTRY_COST_MIN = 12 * BIT, /* so that a short list cannot make four words cheap */
    CUT_FREE_LENGTH = 7,
    CUT_COST = 2 * BIT,
    SPREADING_COST = 4 * BIT,
    AMBIGUOUS_MAX = 3, /* look-alikes with two readings that are tried independently */
};

int entry_cost(uint64_t entries, int length)
{
    int cost = smaller(choice_cost(entries), length * ENTRY_COST_PER_GLYPH);

    return cost > ENTRY_COST_MIN ? cost : ENTRY_COST_MIN;
}

/* One way to read a part. */
struct reading {
    bool reversed;
    bool substituted;
    bool joined;      /* without its symbols, as in p-a-s-s */
    unsigned choices; /* bit i picks the letter for the i-th ambiguous look-alike */
};

static void spell(const struct glyph *first, int length, struct reading reading, struct text *out)
{
    unsigned ambiguous = 0;

    out->size = 0;
    for (int i = 0; i < length; i++) {
        const struct glyph *glyph = &first[reading.reversed ? length - 1 - i : i];
        int32_t point = glyph->folded;

        if (reading.joined && glyph->class == CLASS_SYMBOL)
            continue;
        if (reading.substituted && glyph->looks_like[1])
            point =
                (uint8_t)glyph->looks_like[(reading.choices >> ambiguous++ % AMBIGUOUS_MAX) & 1];
        else if (reading.substituted && glyph->looks_like[0])
            point = (uint8_t)glyph->looks_like[0];
        out->size += text_put(point, out->bytes + out->size);
    }
}

struct part {
    const struct lists *lists;
    const struct glyph *first;
    int length, least, best;
    struct text *form;
};

/* Lowers `best` if some list holds this reading for less. */
static void try_reading(struct part *part, struct reading reading, int extra)
{
    if (part->least + extra >= part->best)
        return;
    spell(part->first, part->length, reading, part->form);

    struct list_question question = {.bytes = part->form->bytes,
                                     .size = part->form->size,
                                     .length = part->length,
                                     .limit = part->best - extra};
    part->best = smaller(part->best, part->lists->ask(part->lists->context, &question) + extra);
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

/* Is it letters or digits with one and the same symbol between them? */
static bool is_spread_out(const struct glyph *first, int length)
{
    int32_t separator = 0;

    for (int i = 0; i < length; i++) {
        if (first[i].class != CLASS_SYMBOL)
            continue;
        if (i == 0 || i == length - 1 || (separator && first[i].folded != separator))
            return false;
        separator = first[i].folded;
    }
    return separator != 0 && length > ENTRY_MIN + 1;
}

int price_as_entry(const struct lists *lists, const struct glyphs *glyphs, int start, int end,
                   int limit, struct text *form)
{
    const struct glyph *first = &glyphs->at[start];
    int length = end - start;
    struct part part = {.lists = lists,
                        .first = first,
                        .length = length,
                        .least = lists->least_cost(lists->context, length),
                        .best = limit,
                        .form = form};
    int letters = 0, look_alikes = 0, ambiguous = 0;

    /* Folding trims spaces, so such a part would only be a shorter one again. */
    if (ascii_is_space(first->folded) || ascii_is_space(first[length - 1].folded))
        return NO_MATCH;
    for (int i = 0; i < length; i++) {
        letters += first[i].class == CLASS_LETTER;
        look_alikes += first[i].looks_like[0] != 0;
        ambiguous += first[i].looks_like[1] != 0 && ambiguous < AMBIGUOUS_MAX;
    }

    int case_cost = glyphs_case_cost(glyphs, start, end);
    for (int reversed = 0; reversed <= 1; reversed++) {
        int extra = case_cost + cut_cost(glyphs, start, end, reversed) + reversed * REVERSAL_COST;

        try_reading(&part, (struct reading){.reversed = reversed}, extra);
        for (unsigned choices = 0; letters > 0 && look_alikes > 0 && choices < 1U << ambiguous;
             choices++)
            try_reading(
                &part,
                (struct reading){.reversed = reversed, .substituted = true, .choices = choices},
                extra + (look_alikes + __builtin_popcount(choices)) * SUBSTITUTION_COST);
    }
    if (!glyphs_cut_a_run(glyphs, start) && !glyphs_cut_a_run(glyphs, end) &&
        is_spread_out(first, length))
        try_reading(&part, (struct reading){.joined = true}, case_cost + SPREADING_COST);
    return part.best < limit ? part.best : NO_MATCH;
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
        offer(sink, PIECE_ENTRY, start, end,
              cost + (lower ? glyphs_case_cost(glyphs, start, end) : 0));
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
