/* SPDX-License-Identifier: BSD-3-Clause */
#include "guess/split.h"

/* Offers the pieces from `start` that need no lookup. It may leave out those that cost `room`. */
static void find_pieces(const struct splitter *splitter, int start, int room,
                        const struct piece_sink *sink)
{
    const struct glyphs *glyphs = &splitter->password;

    offer(sink, PIECE_CHARACTER, start, start + 1, glyphs->at[start].cost);
    if (room <= 0)
        return;
    find_terms(splitter->terms, glyphs, start, false, sink);
    find_old_parts(glyphs, &splitter->old_password, start, sink);
    if (splitter->model)
        find_model_words(splitter->model, glyphs, start, false, room, sink);
    find_repeats(glyphs, start, sink);
    find_sequences(glyphs, start, sink);
    find_walks(glyphs, start, sink);
    find_dates(glyphs, start, sink);
    find_ending(glyphs, start, sink);
}

/* A word that is written backwards is found from its end, here at glyph `last`. */
static void find_words_ending(const struct splitter *splitter, int last, int room,
                              const struct piece_sink *sink)
{
    find_terms(splitter->terms, &splitter->password, last, true, sink);
    if (splitter->model && last + 1 >= DISGUISED_MIN && room > REVERSAL_COST)
        find_model_words(splitter->model, &splitter->password, last, true, room, sink);
}

static void lower_bound(void *context, struct piece piece)
{
    int *least_after = ((struct splitter *)context)->least_after;

    if (piece.cost + least_after[piece.end] < least_after[piece.start])
        least_after[piece.start] = piece.cost + least_after[piece.end];
}

static void extend_path(void *context, struct piece piece)
{
    struct splitter *splitter = context;

    /* An attacker who knows a site's own word tries it everywhere. */
    if (piece.kind < PIECE_ENTRY)
        piece.cost += splitter->password.at[piece.start].opening_cost;

    if (piece.kind == PIECE_WORD && piece.end - piece.start > splitter->longest_word)
        splitter->longest_word = piece.end - piece.start;

    int cost = splitter->cost_to[piece.start] + piece.cost;
    if (cost < splitter->cost_to[piece.end]) {
        splitter->cost_to[piece.end] = cost;
        splitter->last_piece[piece.end] = piece;
    }
}

/* Works backwards, as if every part were on a list. */
static void bound_the_rest(struct splitter *splitter)
{
    const struct piece_sink sink = {.take = lower_bound, .context = splitter};

    int least[ENTRY_MAX + 1];

    for (int length = ENTRY_MIN; length <= ENTRY_MAX; length++)
        least[length] = splitter->lists.least_cost(splitter->lists.context, length);
    splitter->least_after[splitter->password.count] = 0;
    for (int start = 0; start < splitter->password.count; start++)
        splitter->least_after[start] = NO_MATCH;
    for (int start = splitter->password.count - 1; start >= 0; start--) {
        find_words_ending(splitter, start, NO_MATCH, &sink);
        find_pieces(splitter, start, NO_MATCH, &sink);
        for (int end = start + ENTRY_MIN;
             end <= smaller(start + ENTRY_MAX, splitter->password.count); end++)
            offer(&sink, PIECE_ENTRY, start, end, least[end - start]);
    }
}

void split_password(struct splitter *splitter, int limit, struct split *split)
{
    const struct piece_sink sink = {.take = extend_path, .context = splitter};
    const struct glyphs *glyphs = &splitter->password;
    int count = glyphs->count;

    splitter->limit = limit;
    splitter->longest_word = splitter->probes = 0;

    bool has_lists = splitter->lists.least_cost(splitter->lists.context, ENTRY_MIN) < NO_MATCH;
    if (has_lists)
        bound_the_rest(splitter);
    for (int i = 0; i <= count; i++)
        splitter->cost_to[i] = i == 0 ? 0 : NO_MATCH;
    for (int start = 0, last_cheap = 0; start < count; start++) {
        int room = smaller(limit, splitter->cost_to[count]) - splitter->cost_to[start];

        find_pieces(splitter, start, room, &sink);
        find_exact_entries(splitter, start, &sink);
        last_cheap = room > REVERSAL_COST ? start : last_cheap;
        find_words_ending(splitter, start,
                          start - last_cheap < REVERSED_MAX ? splitter->cost_to[start + 1] : 0,
                          &sink);
        if (has_lists && room > 0)
            find_entries(splitter, start, false, &sink);
        if (has_lists && start - last_cheap < ENTRY_MAX)
            find_entries(splitter, start, true, &sink);
    }

    split->cost = splitter->cost_to[count];
    split->brute_force = glyphs_brute_force_cost(glyphs);
    split->longest_word = splitter->longest_word;
    /* The path is gathered at the end of the array, over pieces that it has passed. */
    split->pieces = &splitter->last_piece[count + 1];
    split->count = 0;
    for (int end = count; end > 0; end = split->pieces->start, split->count++)
        *--split->pieces = splitter->last_piece[end];
}
