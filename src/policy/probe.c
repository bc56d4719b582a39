#include "policy/probe.h"

#include <string.h>

enum {
    /* Few entries are short, so a short one is found sooner than the list's size suggests. */
    ENTRY_COST_PER_GLYPH = 36,
    CUT_FREE_LENGTH = 7,
    CUT_COST = 2 * BIT,
    SPREADING_COST = 4 * BIT,
    AMBIGUOUS_MAX = 3, /* look-alikes with two readings that are tried independently */
};

static bool holds(struct prober *prober, const struct trusted_filter *trusted, const char *bytes,
                  size_t size)
{
    struct key key = key_of(trusted->filter.header.kind, bytes, size, &prober->room);
    enum lookup result = filter_lookup(&trusted->filter, key, prober->fault);

    explicit_bzero(&key, sizeof key);
    return result == LOOKUP_PRESENT;
}

bool probe_whole(struct prober *prober, const char *password, size_t size)
{
    struct text *form = &prober->form;

    for (const struct trusted_filter *trusted = prober->set->first; trusted;
         trusted = trusted->next) {
        if (holds(prober, trusted, password, size))
            return true;
        if (trusted->filter.header.kind == KEY_FOLDED)
            continue;
        for (enum text_form other = TEXT_NFC; other <= TEXT_NFD; other++) {
            text_normalise(other, password, size, form);
            if ((form->size != size || memcmp(form->bytes, password, size) != 0) &&
                holds(prober, trusted, form->bytes, form->size))
                return true;
        }
    }
    return false;
}

static int entry_cost(const struct trusted_filter *trusted, int length)
{
    int cost = choice_cost(trusted->filter.header.entries);

    if (cost > length * ENTRY_COST_PER_GLYPH)
        cost = length * ENTRY_COST_PER_GLYPH;
    return cost > ENTRY_COST_MIN ? cost : ENTRY_COST_MIN;
}

static bool takes_parts(const struct trusted_filter *trusted)
{
    return trusted->filter.header.kind == KEY_FOLDED && !trusted->loose;
}

int probe_least_cost(const struct filterset *set, int length)
{
    int least = NO_MATCH;

    for (const struct trusted_filter *trusted = set->first; trusted; trusted = trusted->next)
        if (takes_parts(trusted) && entry_cost(trusted, length) < least)
            least = entry_cost(trusted, length);
    return least;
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

/* Lowers `*best` if some filter holds this reading for less. */
static void try_reading(struct prober *prober, const struct glyph *first, int length,
                        struct reading reading, int extra, int *best)
{
    struct text *form = &prober->form;

    for (const struct trusted_filter *trusted = prober->set->first; trusted;
         trusted = trusted->next) {
        int cost = entry_cost(trusted, length) + extra;

        if (!takes_parts(trusted) || cost >= *best || prober->probes >= PROBES_MAX)
            continue;
        prober->probes++;
        spell(first, length, reading, form);
        if (holds(prober, trusted, form->bytes, form->size))
            *best = cost;
    }
}

/* Is there no change of class, and no capital, to mark the start of a word at this glyph? */
static bool cuts_a_run(const struct glyphs *glyphs, int at)
{
    return at > 0 && at < glyphs->count && glyphs->at[at - 1].class == glyphs->at[at].class &&
           glyphs->at[at - 1].upper >= glyphs->at[at].upper;
}

/*
 * A long entry that begins or ends in the middle of a run is more often a false hit than a real
 * one. Charging for that spares most of the lookups, and with them most false refusals.
 */
static int cut_cost(const struct glyphs *glyphs, int start, int end, bool reversed)
{
    int excess = end - start > CUT_FREE_LENGTH ? end - start - CUT_FREE_LENGTH : 0;

    return (cuts_a_run(glyphs, start) + cuts_a_run(glyphs, end)) * (excess + reversed) * CUT_COST;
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

int probe_part(struct prober *prober, const struct glyphs *glyphs, int start, int end, int limit)
{
    const struct glyph *first = &glyphs->at[start];
    int length = end - start, best = limit;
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

        try_reading(prober, first, length, (struct reading){.reversed = reversed}, extra, &best);
        for (unsigned choices = 0; letters > 0 && look_alikes > 0 && choices < 1U << ambiguous;
             choices++)
            try_reading(prober, first, length, (struct reading){reversed, true, .choices = choices},
                        extra + (look_alikes + __builtin_popcount(choices)) * SUBSTITUTION_COST,
                        &best);
    }
    if (!cuts_a_run(glyphs, start) && !cuts_a_run(glyphs, end) && is_spread_out(first, length))
        try_reading(prober, first, length, (struct reading){.joined = true},
                    case_cost + SPREADING_COST, &best);
    return best < limit ? best : NO_MATCH;
}

static void try_hashed(struct prober *prober, const struct glyphs *glyphs, int start, int end,
                       bool lower, const struct piece_sink *sink)
{
    struct text *form = &prober->form;

    form->size = 0;
    for (int i = start; i < end; i++) {
        const struct glyph *glyph = &glyphs->at[i];
        if (glyph->typed)
            form->size += text_put(lower && glyph->upper ? glyph->folded : glyph->typed,
                                   form->bytes + form->size);
    }
    for (const struct trusted_filter *trusted = prober->set->first; trusted;
         trusted = trusted->next)
        if (trusted->filter.header.kind != KEY_FOLDED && !trusted->loose &&
            holds(prober, trusted, form->bytes, form->size))
            offer(sink, PIECE_ENTRY, start, end,
                  entry_cost(trusted, end - start) +
                      (lower ? glyphs_case_cost(glyphs, start, end) : 0));
}

void probe_hashed(struct prober *prober, const struct glyphs *glyphs, const struct piece_sink *sink)
{
    int start = 0, end = glyphs->count;
    bool capitals = glyphs_case_cost(glyphs, start, end) > 0;

    if (capitals)
        try_hashed(prober, glyphs, start, end, true, sink);
    while (start < end && glyphs->at[start].class != CLASS_LETTER)
        start++;
    while (start < end && glyphs->at[end - 1].class != CLASS_LETTER)
        end--;
    if (end - start < ENTRY_MIN || end - start == glyphs->count)
        return;
    try_hashed(prober, glyphs, start, end, false, sink);
    if (capitals)
        try_hashed(prober, glyphs, start, end, true, sink);
}
