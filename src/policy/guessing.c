/* SPDX-License-Identifier: BSD-3-Clause */
#include "policy/guessing.h"

#include "guess/rule.h"
#include "policy/reason.h"

#include <stdlib.h>
#include <string.h>

/* One block, which glibc keeps for the next verdict. It would give two halves back. */
struct guessing {
    struct asker asker;
    int probes_left;
    struct terms terms;
    struct splitter splitter;
    struct split split;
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

static int ask(void *context, struct list_question *question)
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
                         question->size)) {
            best = cost;
            question->source = trusted->path;
        }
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

    glyphs_read(&splitter->old_password, old, strnlen(old, PASSWORD_MAX), &splitter->form);

    enum piece_kind word = same_glyphs(&splitter->password, &splitter->old_password)
                               ? PIECE_OLD
                               : forbidden_term(splitter->terms, &splitter->password);
    enum reason reason = reason_for_kind(word);
    bool judges = reason == REASON_NONE && settings->match == MATCH_VARIANTS;

    if (judges || wants_estimate)
        search(guessing, limit);
    if (judges && is_too_cheap(&guessing->split, settings->minbits))
        reason = reason_for_split(&splitter->password, &guessing->split, settings->minbits);
    if (wants_estimate && guessing->split.cost >= limit)
        search(guessing, NO_MATCH);
    if (question->cost)
        *question->cost = estimate(&guessing->split);
    if (question->explain)
        question->explain(question->context, &splitter->password, &guessing->split);
    return reason;
}

void ban_terms(struct terms *terms, const struct settings *settings, const struct glyphs *password)
{
    for (size_t i = 0; i < settings->deny_containing.count; i++)
        terms_ban_words(terms, settings->deny_containing.items[i]);
    for (size_t i = 0; i < settings->denied_lines.count; i++)
        terms_ban_lines(terms, settings->denied_lines.items[i], password);
}

static void collect_terms(const struct settings *settings, const struct account *account,
                          struct guessing *guessing)
{
    struct terms *terms = &guessing->terms;

    *terms = (struct terms){.scratch = &guessing->splitter.old_password,
                            .room = &guessing->splitter.form};
    terms_add_names(terms, PIECE_HOST, account->host, "", 0);
    for (size_t i = 0; i < settings->badwords.count; i++)
        terms_add_names(terms, PIECE_BADWORD, settings->badwords.items[i], " \t,", 0);
    /* The shortest names that pam_pwquality looks for have these lengths. */
    if (settings->gecoscheck)
        terms_add_names(terms, PIECE_GECOS, account->gecos, ",",
                        settings->gecoscheck == NAMES_ANYWHERE ? 4 : 0);
    if (settings->usercheck)
        terms_add_names(terms, PIECE_USER, account->user, "",
                        settings->usercheck == NAMES_ANYWHERE ? 3 : 0);
    ban_terms(terms, settings, &guessing->splitter.password);
    if (terms->out_of_memory)
        fault_set(guessing->asker.fault, FAULT_SYSTEM, "memory");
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

    glyphs_read(&guessing->splitter.password, question->password,
                question->size < PASSWORD_MAX ? question->size : PASSWORD_MAX,
                &guessing->splitter.form);
    collect_terms(settings, &question->account, guessing);
    guessing->splitter.terms = &guessing->terms;
    guessing->splitter.model = set->model_image.bytes ? &set->model : NULL;
    guessing->splitter.lists = (struct lists){
        .ask = ask,
        .least_cost = least_cost,
        .context = guessing,
        .whole_cost = listing ? entry_cost(listing->header.entries, ENTRY_MAX) : NO_MATCH};

    enum reason reason = judge_glyphs(settings, question, guessing);
    terms_free(&guessing->terms);
    explicit_bzero(guessing, sizeof *guessing);
    free(guessing);
    return reason;
}
