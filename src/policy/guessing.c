/* SPDX-License-Identifier: BSD-3-Clause */
#include "policy/guessing.h"

#include "guess/weigh.h"

#include <stdlib.h>
#include <string.h>

/* One block: glibc keeps such a one for the next verdict, but gives two halves back to the kernel.
 */
struct guessing {
    struct asker asker;
    int probes_left;
    struct splitter splitter;
    struct split split;
};

static const enum reason reason_for_piece[PIECE_KINDS + 1] = {
    [PIECE_CHARACTER] = REASON_GUESSABLE,
    [PIECE_LETTERS] = REASON_GUESSABLE,
    [PIECE_WORD] = REASON_DISGUISED,
    [PIECE_ENTRY] = REASON_DISGUISED,
    [PIECE_DATE] = REASON_DATE,
    [PIECE_KEYBOARD] = REASON_KEYBOARD,
    [PIECE_SEQUENCE] = REASON_SEQUENCE,
    [PIECE_REPEAT] = REASON_REPEAT,
    [PIECE_HOST] = REASON_HOST,
    [PIECE_BADWORD] = REASON_BADWORD,
    [PIECE_GECOS] = REASON_GECOS,
    [PIECE_USER] = REASON_USER,
    [PIECE_OLD] = REASON_OLD,
    [PIECE_KINDS] = REASON_NONE,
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

    for (const struct trusted_filter *trusted = set->first; trusted; trusted = trusted->next) {
        int cost = entry_cost(trusted->filter.header.entries, question->length);

        if (takes_parts(set, trusted, question->exact) && cost < best &&
            (question->exact || guessing->probes_left-- > 0) &&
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

static enum reason reason_for_split(const struct splitter *splitter, const struct split *split,
                                    int limit)
{
    enum reason reason =
        reason_for_piece[weigh_split(&splitter->password, split, limit, splitter->model)];
    int words = 0;

    for (int i = 0; i < split->count; i++)
        words += reason_for_piece[split->pieces[i].kind] == REASON_DISGUISED;
    return reason == REASON_DISGUISED && words > 1 ? REASON_JOINED : reason;
}

static enum reason judge_glyphs(const struct settings *settings, const struct question *question,
                                struct guessing *guessing)
{
    struct splitter *splitter = &guessing->splitter;
    const char *old = question->account.old_password ? question->account.old_password : "";
    int limit = settings->minbits * BIT;

    glyphs_read(&splitter->password, question->password, question->size, &splitter->form);
    glyphs_read(&splitter->old_password, old, strnlen(old, PASSWORD_MAX), &splitter->form);
    if (same_glyphs(&splitter->password, &splitter->old_password))
        return REASON_OLD;

    enum piece_kind word = whole_word(splitter->words, &splitter->password);
    if (word != PIECE_CHARACTER)
        return reason_for_piece[word];

    enum reason reason = REASON_NONE;
    splitter->wants_estimate = question->cost;
    if (settings->match == MATCH_VARIANTS || question->cost) {
        guessing->probes_left = PROBES_MAX;
        split_password(splitter, limit, &guessing->split);
    }
    if (settings->match == MATCH_VARIANTS)
        reason = reason_for_split(splitter, &guessing->split, limit);
    if (question->cost)
        *question->cost = guessing->split.cost;
    if (!question->explain)
        return reason;
    /* The search for the verdict gave up on whatever could not come under the limit. */
    if (settings->match == MATCH_EXACT || guessing->split.cost >= limit) {
        guessing->probes_left = 16 * PROBES_MAX;
        split_password(splitter, NO_MATCH, &guessing->split);
    }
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
    if (collector.out_of_memory)
        fault_set(guessing->asker.fault, FAULT_SYSTEM, "memory");
    return collector.words;
}

enum reason judge_by_guessing(const struct settings *settings, const struct question *question,
                              const struct filterset *set, struct fault *fault)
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
    guessing->splitter.lists =
        (struct lists){.ask = ask, .least_cost = least_cost, .context = guessing};

    enum reason reason = judge_glyphs(settings, question, guessing);
    words_free(words);
    explicit_bzero(guessing, sizeof *guessing);
    free(guessing);
    return reason;
}
