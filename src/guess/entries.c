/* SPDX-License-Identifier: BSD-3-Clause */
/* Parts of a password as entries of the lists. */
#include "guess/split.h"

enum {
    /* Few entries are short, so a short one is found sooner than the list's size suggests. */
    ENTRY_COST_PER_GLYPH = 36,
    ENTRY_COST_MIN = 12 * BIT, /* so that a short list cannot make four words cheap */
    CUT_FREE_LENGTH = 7,
    CUT_COST = 2 * BIT,
};

int entry_cost(uint64_t entries, int length)
{
    return larger(smaller(choice_cost(entries), length * ENTRY_COST_PER_GLYPH), ENTRY_COST_MIN);
}

/*
 * A long entry that begins or ends in the middle of a run is more often a false hit than a real
 * one. Charging for that spares most of the lookups, and with them most false refusals.
 */
static int cut_cost(const struct glyphs *glyphs, struct stretch part, bool backwards)
{
    int cuts = glyphs_cut_a_run(glyphs, part.start) + glyphs_cut_a_run(glyphs, part.end);
    int doubts = larger(part.end - part.start - CUT_FREE_LENGTH, 0);

    if (backwards)
        doubts++;
    return cuts * doubts * CUT_COST;
}

/* What a piece must cost less than, if it is to be of any use for this part. */
static int room_for(const struct splitter *splitter, struct stretch part)
{
    int total = smaller(splitter->limit, splitter->cost_to[splitter->password.count]);

    return smaller(total - splitter->least_after[part.end], splitter->cost_to[part.end]) -
           splitter->cost_to[part.start];
}

/* Asks about the splitter's `form`. If a list has it for less than `room`, that is a piece. */
static void ask(struct splitter *splitter, struct stretch part, struct list_question question,
                int extra)
{
    struct piece piece = {.kind = PIECE_ENTRY, .start = part.start, .end = part.end};

    question.text = splitter->form;
    piece.cost = splitter->lists.ask(splitter->lists.context, &question, &piece.source) + extra;
    if (piece.source)
        splitter_take(splitter, piece);
}

static void ask_about_reading(void *context, const struct reading *reading, struct stretch part)
{
    struct splitter *splitter = context;
    const struct enumeration *enumeration = &splitter->enumeration;
    const struct glyphs *glyphs = &splitter->password;
    int room = room_for(splitter, part);

    /* Folding trims spaces, so a part that ends in one would only be a shorter one again. */
    if (reading->read < ENTRY_MIN || room - reading->cost <= ENTRY_COST_MIN ||
        enumeration->steps[reading->node].point == ' ' || reading_is_chance(reading, glyphs, part))
        return;

    int extra =
        reading_cost(reading, glyphs, part) + cut_cost(glyphs, part, enumeration->backwards);
    if (room - extra <= splitter->least_entry[reading->read] || splitter->probes++ >= PROBES_MAX)
        return;
    enumerated_text(enumeration, reading, splitter->form);
    ask(splitter, part, (struct list_question){.length = reading->read, .room = room - extra},
        extra);
}

void find_entries(struct splitter *splitter, int first, bool backwards)
{
    struct enumeration *enumeration = &splitter->enumeration;

    enumeration->glyphs = &splitter->password;
    enumeration->backwards = backwards;
    enumeration->reach = ask_about_reading;
    enumeration->context = splitter;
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

static void ask_exact_lists(struct splitter *splitter, struct stretch part,
                            int32_t (*spelling)(const struct glyph *), int extra)
{
    const struct glyph *at = splitter->password.at;
    struct text *form = splitter->form;

    form->size = 0;
    for (int i = part.start; i < part.end; i++)
        if (at[i].typed)
            form->size += text_put(spelling(&at[i]), form->bytes + form->size);
    ask(splitter, part,
        (struct list_question){.length = part.end - part.start, .room = NO_MATCH, .exact = true},
        extra);
}

static void ask_in_lower_case(struct splitter *splitter, struct stretch part)
{
    int case_cost = glyphs_case_cost(&splitter->password, part.start, part.end);

    if (case_cost > 0)
        ask_exact_lists(splitter, part, in_lower_case, case_cost);
}

/* The password from its first letter, which is glyph `first`, to its last. */
static struct stretch core_from(const struct glyphs *glyphs, int first)
{
    struct stretch core = {.start = first, .end = glyphs->count};

    while (glyphs->at[core.end - 1].class != CLASS_LETTER)
        core.end--;
    return core;
}

void find_exact_entries(struct splitter *splitter, int first)
{
    const struct glyphs *glyphs = &splitter->password;

    if (first == 0) {
        splitter_take(splitter, (struct piece){.kind = PIECE_ENTRY,
                                               .end = glyphs->count,
                                               .cost = splitter->lists.whole_cost});
        ask_in_lower_case(splitter, (struct stretch){.end = glyphs->count});
    }
    if (glyphs->at[first].class != CLASS_LETTER || glyphs->at[first].letters_before > 0)
        return;

    struct stretch core = core_from(glyphs, first);
    if (core.end - core.start >= ENTRY_MIN && core.end - core.start < glyphs->count) {
        ask_exact_lists(splitter, core, as_typed, 0);
        ask_in_lower_case(splitter, core);
    }
}
