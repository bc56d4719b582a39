/* SPDX-License-Identifier: BSD-3-Clause */
#include "policy/guessing.h"

#include "guess/rule.h"

#include <stdlib.h>
#include <string.h>

/* One block, which glibc keeps for the next verdict. It would give two halves back. */
struct guessing {
    struct asker asker;
    int probes_left;
    struct splitter splitter;
    struct split split;
};

/* The kind whose glyphs weigh most gives the reason. Of two that tie, it is the later. */
static const struct {
    enum reason reason;
    int weight;
} kinds[PIECE_KINDS] = {
    [PIECE_CHARACTER] = {.reason = REASON_GUESSABLE, .weight = 0},
    [PIECE_LETTERS] = {.reason = REASON_GUESSABLE, .weight = 2},
    [PIECE_WORD] = {.reason = REASON_DISGUISED, .weight = 2},
    [PIECE_DATE] = {.reason = REASON_DATE, .weight = 1},
    [PIECE_KEYBOARD] = {.reason = REASON_KEYBOARD, .weight = 1},
    [PIECE_SEQUENCE] = {.reason = REASON_SEQUENCE, .weight = 1},
    [PIECE_REPEAT] = {.reason = REASON_REPEAT, .weight = 2},
    [PIECE_ENTRY] = {.reason = REASON_DISGUISED, .weight = 2},
    [PIECE_HOST] = {.reason = REASON_HOST, .weight = 4},
    [PIECE_BADWORD] = {.reason = REASON_BADWORD, .weight = 4},
    [PIECE_GECOS] = {.reason = REASON_GECOS, .weight = 4},
    [PIECE_USER] = {.reason = REASON_USER, .weight = 4},
    [PIECE_OLD] = {.reason = REASON_OLD, .weight = 4},
    [PIECE_DENIED] = {.reason = REASON_CONTAINS, .weight = 4},
};

/* The model has the words of the filter that it came with, and knows their ranks too. */
static bool takes_parts(const struct filterset *set, const struct trusted_filter *trusted,
                        bool exact)
{
    return !trusted->loose && (trusted->filter.header.kind != KEY_FOLDED) == exact &&
           !(set->model_image.bytes && set->model.filter_seal == trusted->filter.seal);
}

static int least_cost(void *context, int length)
{
    const struct filterset *set = ((struct guessing *)context)->asker.set;
    int least = NO_MATCH;

    for (const struct trusted_filter *trusted = set->first; trusted; trusted = trusted->next)
        if (takes_parts(set, trusted, false))
            least = smaller(least, entry_cost(trusted->filter.header.entries, length));
    return least;
}

static int ask(void *context, const struct list_question *question)
{
    struct guessing *guessing = context;
    const struct filterset *set = guessing->asker.set;
    int best = question->limit;

    /* A part counts once, so that many filters are asked as much as one would be. */
    if (!question->exact && guessing->probes_left-- <= 0)
        return NO_MATCH;
    for (const struct trusted_filter *trusted = set->first; trusted; trusted = trusted->next) {
        int cost = entry_cost(trusted->filter.header.entries, question->length);

        if (takes_parts(set, trusted, question->exact) && cost < best &&
            filter_holds(&guessing->asker, &trusted->filter, filter_lookup_again, question->bytes,
                         question->size))
            best = cost;
    }
    return best < question->limit ? best : NO_MATCH;
}

static bool same_glyphs(const struct glyphs *a, const struct glyphs *b)
{
    for (int i = 0; i < a->count && i < b->count; i++)
        if (a->at[i].folded != b->at[i].folded)
            return false;
    return a->count == b->count;
}

static enum reason reason_for_split(const struct split *split)
{
    int weights[PIECE_KINDS] = {0}, words = 0;
    enum piece_kind main = PIECE_CHARACTER;

    for (const struct piece *piece = split->pieces; piece < split->pieces + split->count; piece++) {
        weights[piece->kind] += kinds[piece->kind].weight * (piece->end - piece->start);
        words += kinds[piece->kind].reason == REASON_DISGUISED;
    }
    for (enum piece_kind kind = PIECE_CHARACTER; kind < PIECE_KINDS; kind++)
        if (weights[kind] > 0 && weights[kind] >= weights[main])
            main = kind;
    return kinds[main].reason == REASON_DISGUISED && words > 1 ? REASON_JOINED : kinds[main].reason;
}

static void search(struct guessing *guessing, int limit)
{
    guessing->probes_left = PROBES_MAX;
    split_password(&guessing->splitter, limit, &guessing->split);
}

static enum reason judge_glyphs(const struct settings *settings, const struct question *question,
                                struct guessing *guessing)
{
    struct splitter *splitter = &guessing->splitter;
    const char *old = question->account.old_password ? question->account.old_password : "";
    bool wants_estimate = question->cost || question->explain;
    /* A search gives up on what cannot come under its limit. That spares the filters questions. */
    int limit = wants_estimate && least_cost(guessing, ENTRY_MIN) == NO_MATCH
                    ? NO_MATCH
                    : settings->minbits * BIT;

    glyphs_read(&splitter->password, question->password,
                question->size < PASSWORD_MAX ? question->size : PASSWORD_MAX, &splitter->form);
    glyphs_read(&splitter->old_password, old, strnlen(old, PASSWORD_MAX), &splitter->form);

    enum piece_kind word = same_glyphs(&splitter->password, &splitter->old_password)
                               ? PIECE_OLD
                               : forbidden_word(splitter->words, &splitter->password);
    enum reason reason = word == PIECE_CHARACTER ? REASON_NONE : kinds[word].reason;
    bool judges = reason == REASON_NONE && settings->match == MATCH_VARIANTS;

    if (judges || wants_estimate)
        search(guessing, limit);
    if (judges && is_too_cheap(&guessing->split, settings->minbits))
        reason = reason_for_split(&guessing->split);
    if (wants_estimate && guessing->split.cost >= limit)
        search(guessing, NO_MATCH);
    if (question->cost)
        *question->cost = estimate(&guessing->split);
    if (question->explain)
        question->explain(question->context, &splitter->password, &guessing->split);
    return reason;
}

static struct word *local_words(const struct settings *settings, const struct account *account,
                                struct guessing *guessing)
{
    struct word_collector collector = {.scratch = &guessing->splitter.password,
                                       .room = &guessing->splitter.form};

    collect_words(&collector, PIECE_HOST, account->host, "");
    for (size_t i = 0; i < settings->badwords.count; i++)
        collect_words(&collector, PIECE_BADWORD, settings->badwords.items[i], " \t,");
    if (settings->gecoscheck)
        collect_words(&collector, PIECE_GECOS, account->gecos, ",");
    if (settings->usercheck)
        collect_words(&collector, PIECE_USER, account->user, "");
    for (size_t i = 0; i < settings->deny_containing.count; i++)
        collect_words(&collector, PIECE_DENIED, settings->deny_containing.items[i], " \t,");
    if (collector.out_of_memory)
        fault_set(guessing->asker.fault, FAULT_SYSTEM, "memory");
    return collector.words;
}

enum reason judge_by_guessing(const struct settings *settings, const struct question *question,
                              const struct filterset *set, const struct filter *listing,
                              struct fault *fault)
{
    struct guessing *guessing = malloc(sizeof *guessing);

    if (!guessing) {
        fault_set(fault, FAULT_SYSTEM, "memory");
        return REASON_NONE;
    }
    guessing->asker.set = set;
    guessing->asker.fault = fault;

    struct word *words = local_words(settings, &question->account, guessing);
    guessing->splitter.words = words;
    guessing->splitter.model = set->model_image.bytes ? &set->model : NULL;
    guessing->splitter.lists = (struct lists){
        .ask = ask,
        .least_cost = least_cost,
        .context = guessing,
        .whole_cost = listing ? entry_cost(listing->header.entries, ENTRY_MAX) : NO_MATCH};

    enum reason reason = judge_glyphs(settings, question, guessing);
    words_free(words);
    explicit_bzero(guessing, sizeof *guessing);
    free(guessing);
    return reason;
}
