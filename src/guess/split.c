/* SPDX-License-Identifier: BSD-3-Clause */
#include "guess/split.h"

/* Offers the pieces from `start` that need no lookup. It may leave out those that cost `room`. */
static void find_pieces(struct splitter *splitter, int start, int room,
                        const struct piece_sink *sink)
{
    const struct glyphs *glyphs = &splitter->password;

    offer(sink, PIECE_CHARACTER, start, start + 1, glyphs->at[start].cost);
    if (room <= 0)
        return;

    struct search search = {.glyphs = glyphs, .sink = sink, .cost_max = room};
    search.effort = &splitter->terms_effort;
    find_terms(splitter->terms, search, start);
    find_old_parts(&splitter->copies, start, sink);
    search.effort = &splitter->model_effort;
    if (splitter->model)
        find_model_words(splitter->model, search, start);
    find_repeats(glyphs, &splitter->copies, start, sink);
    find_sequences(glyphs, start, sink);
    find_walks(glyphs, start, sink);
    find_dates(glyphs, start, sink);
    find_ending(glyphs, start, sink);
}

/* A word that is written backwards is found from its end. */
static struct search search_backwards(const struct splitter *splitter, int room, int *effort,
                                      const struct piece_sink *sink)
{
    return (struct search){.glyphs = &splitter->password,
                           .sink = sink,
                           .cost_max = room,
                           .backwards = true,
                           .effort = effort};
}

static void find_reversed_terms(struct splitter *splitter, int last, int room,
                                const struct piece_sink *sink)
{
    find_terms(splitter->terms, search_backwards(splitter, room, &splitter->terms_effort, sink),
               last);
}

static void find_reversed_words(struct splitter *splitter, int last, int room,
                                const struct piece_sink *sink)
{
    if (splitter->model && last + 1 >= DISGUISED_MIN && room > REVERSAL_COST)
        find_model_words(splitter->model,
                         search_backwards(splitter, room, &splitter->model_effort, sink), last);
}

static bool has_lists(const struct splitter *splitter)
{
    return splitter->lists.least_cost < NO_MATCH;
}

static void lower_bound(void *context, struct piece piece)
{
    int *least_after = ((struct splitter *)context)->least_after;

    least_after[piece.start] =
        smaller(least_after[piece.start], piece.cost + least_after[piece.end]);
}

/* Fills `least_after` from the end, as if every part were on a list. */
static void bound_the_rest(struct splitter *splitter)
{
    const struct piece_sink sink = {.take = lower_bound, .context = splitter};
    int count = splitter->password.count;

    for (int start = 0; start < count; start++)
        splitter->least_after[start] = NO_MATCH;
    splitter->least_after[count] = 0;
    splitter->model_effort = splitter->terms_effort = EFFORT_MAX;
    for (int start = count - 1; start >= 0; start--) {
        find_reversed_terms(splitter, start, NO_MATCH, &sink);
        find_reversed_words(splitter, start, NO_MATCH, &sink);
        find_pieces(splitter, start, NO_MATCH, &sink);
        for (int length = ENTRY_MIN; length <= smaller(ENTRY_MAX, count - start); length++)
            offer(&sink, PIECE_ENTRY, start, start + length, splitter->lists.least_cost);
    }
}

void splitter_prepare(struct splitter *splitter)
{
    measure_copies(&splitter->copies, &splitter->password, &splitter->old_password);
    if (has_lists(splitter))
        bound_the_rest(splitter);
}

void splitter_take(struct splitter *splitter, struct piece piece)
{
    /* An attacker who knows a site's own word tries it everywhere. */
    if (piece.kind < PIECE_ENTRY)
        piece.cost += splitter->password.at[piece.start].opening_cost;
    if (piece.kind == PIECE_WORD)
        splitter->longest_word = larger(splitter->longest_word, piece.end - piece.start);

    int cost = splitter->cost_to[piece.start] + piece.cost;
    if (cost < splitter->cost_to[piece.end]) {
        splitter->cost_to[piece.end] = cost;
        splitter->last_piece[piece.end] = piece;
    }
}

static void extend_path(void *splitter, struct piece piece)
{
    splitter_take(splitter, piece);
}

/* What the rest from glyph `start` on must cost less than, to be of any use. */
static int room_from(const struct splitter *splitter, int start)
{
    int total = smaller(splitter->limit, splitter->cost_to[splitter->password.count]);

    return total - splitter->cost_to[start];
}

static void find_paths(struct splitter *splitter)
{
    const struct piece_sink sink = {.take = extend_path, .context = splitter};
    int count = splitter->password.count;
    int last_cheap = 0; /* the last place at which a reversed piece could usefully begin */

    splitter->cost_to[0] = 0;
    for (int end = 1; end <= count; end++)
        splitter->cost_to[end] = NO_MATCH;
    for (int at = 0; at < count; at++) {
        int room = room_from(splitter, at);

        if (room > REVERSAL_COST)
            last_cheap = at;
        find_pieces(splitter, at, room, &sink);
        find_exact_entries(splitter, at);
        find_reversed_terms(splitter, at, smaller(splitter->limit, splitter->cost_to[at + 1]),
                            &sink);
        if (at - last_cheap < REVERSED_MAX)
            find_reversed_words(splitter, at, splitter->cost_to[at + 1], &sink);
        if (has_lists(splitter) && room > 0) {
            find_plain_entries(splitter, at);
            find_disguised_entries(splitter, at, false);
        }
        if (has_lists(splitter) && at - last_cheap < ENTRY_MAX)
            find_disguised_entries(splitter, at, true);
    }
}

/* The pieces are gathered at the end of `last_piece`, over those that the path has passed. */
static void gather_path(struct splitter *splitter, struct split *split)
{
    int end = splitter->password.count;

    split->pieces = &splitter->last_piece[end + 1];
    split->count = 0;
    while (end > 0) {
        *--split->pieces = splitter->last_piece[end];
        split->count++;
        end = split->pieces->start;
    }
}

void split_password(struct splitter *splitter, int limit, struct split *split)
{
    splitter->limit = limit;
    splitter->longest_word = 0;
    splitter->probes = PROBES_MAX;
    splitter->plain_probes = GLYPHS_MAX * ENTRY_MAX;
    if (limit == NO_MATCH)
        splitter->plain_probes = EXPLAINING_PROBES_MAX;
    splitter->model_effort = splitter->terms_effort = EFFORT_MAX;
    find_paths(splitter);
    split->ran_out = splitter->model_effort <= 0 || splitter->terms_effort <= 0;
    split->cost = splitter->cost_to[splitter->password.count];
    split->brute_force = glyphs_brute_force_cost(&splitter->password);
    split->longest_word = splitter->longest_word;
    gather_path(splitter, split);
}
