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
    return splitter->entries.lists.least_cost < NO_MATCH;
}

static void lower_bound(void *context, struct piece piece)
{
    int *least_after = context;

    least_after[piece.start] = smaller(
        least_after[piece.start], piece.cost - habits_cost(piece.habits) + least_after[piece.end]);
}

/* Fills `least_after` from the end, as if every part were on a list. */
static void bound_the_rest(struct splitter *splitter)
{
    int *least_after = splitter->paths.least_after;
    const struct piece_sink sink = {.take = lower_bound, .context = least_after};
    int count = splitter->password.count;

    for (int start = 0; start < count; start++)
        least_after[start] = NO_MATCH;
    least_after[count] = 0;
    splitter->model_effort = splitter->terms_effort = EFFORT_MAX;
    for (int start = count - 1; start >= 0; start--) {
        find_reversed_terms(splitter, start, NO_MATCH, &sink);
        find_reversed_words(splitter, start, NO_MATCH, &sink);
        find_pieces(splitter, start, NO_MATCH, &sink);
        for (int length = ENTRY_MIN; length <= smaller(ENTRY_MAX, count - start); length++)
            offer(&sink, PIECE_ENTRY, start, start + length, splitter->entries.lists.least_cost);
    }
}

void splitter_prepare(struct splitter *splitter, struct lists lists, struct text *form)
{
    splitter->paths.password = &splitter->password;
    splitter->entries.paths = &splitter->paths;
    splitter->entries.lists = lists;
    splitter->entries.form = form;
    measure_copies(&splitter->copies, &splitter->password, &splitter->old_password);
    if (has_lists(splitter))
        bound_the_rest(splitter);
}

static void extend_path(void *paths, struct piece piece)
{
    paths_take(paths, piece);
}

static void find_paths(struct splitter *splitter)
{
    struct paths *paths = &splitter->paths;
    const struct piece_sink sink = {.take = extend_path, .context = paths};
    int last_cheap = 0; /* the last place at which a reversed piece could usefully begin */

    for (int at = 0; at < splitter->password.count; at++) {
        int room = paths_room_from(paths, at);

        if (room > REVERSAL_COST)
            last_cheap = at;
        find_pieces(splitter, at, room, &sink);
        find_exact_entries(&splitter->entries, at);
        find_reversed_terms(splitter, at, smaller(paths->limit, paths->cost_to[at + 1]), &sink);
        if (at - last_cheap < REVERSED_MAX)
            find_reversed_words(splitter, at, paths->cost_to[at + 1], &sink);
        if (has_lists(splitter) && room > 0) {
            find_plain_entries(&splitter->entries, at);
            find_disguised_entries(&splitter->entries, at, false);
        }
        if (has_lists(splitter) && at - last_cheap < ENTRY_MAX)
            find_disguised_entries(&splitter->entries, at, true);
    }
}

static void find_split(struct splitter *splitter, int limit, int plain_probes, struct split *split)
{
    paths_begin(&splitter->paths, limit);
    splitter->entries.probes = PROBES_MAX;
    splitter->entries.plain_probes = plain_probes;
    splitter->model_effort = splitter->terms_effort = EFFORT_MAX;
    find_paths(splitter);
    split->cost = splitter->paths.cost_to[splitter->password.count];
    split->brute_force = glyphs_brute_force_cost(&splitter->password);
    split->longest_word = splitter->paths.longest_word;
    split->pieces = paths_gather(&splitter->paths, &split->count);
}

void split_under(struct splitter *splitter, int limit, struct split *split)
{
    find_split(splitter, limit, GLYPHS_MAX * ENTRY_MAX, split);
}

void split_fully(struct splitter *splitter, struct split *split)
{
    find_split(splitter, NO_MATCH, EXPLAINING_PROBES_MAX, split);
}
