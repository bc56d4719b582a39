/* SPDX-License-Identifier: BSD-3-Clause */
/* Asks guess/ for the cheapest split, with the lists and the names, and applies its rule. */
#include "policy/checks.h"

#include "guess/rule.h"

/* The model has the words of the filter that it came with, and knows their ranks too. */
static bool takes_parts(const struct filterset *set, const struct trusted_filter *trusted,
                        bool exact)
{
    return !trusted->loose && (trusted->filter.header.kind != KEY_FOLDED) == exact &&
           !(set->model_image.bytes && set->model.filter_seal == trusted->filter.seal);
}

static int least_cost(const struct filterset *set)
{
    int least = NO_MATCH;

    for (const struct trusted_filter *trusted = set->first; trusted; trusted = trusted->next)
        if (takes_parts(set, trusted, false))
            least = smaller(least, entry_cost(trusted->filter.header.entries));
    return least;
}

static int ask(void *context, const struct list_question *question, const char **source)
{
    struct judging *judging = context;
    int least = question->room;

    for (const struct trusted_filter *trusted = judging->set->first; trusted;
         trusted = trusted->next) {
        int cost = entry_cost(trusted->filter.header.entries);

        if (takes_parts(judging->set, trusted, question->exact) && cost < least &&
            filter_holds(judging, &trusted->filter, filter_lookup_again, question->text->bytes,
                         question->text->size)) {
            least = cost;
            *source = trusted->path;
        }
    }
    return least;
}

static void search(struct judging *judging, int limit)
{
    struct splitter *splitter = &judging->splitter;

    if (!judging->has_split) {
        splitter->terms = &judging->terms;
        splitter->form = &judging->form;
        splitter->model = NULL;
        if (judging->set->model_image.bytes)
            splitter->model = &judging->set->model;
        splitter->lists = (struct lists){.ask = ask,
                                         .context = judging,
                                         .least_cost = least_cost(judging->set),
                                         .whole_cost = NO_MATCH};
        if (judging->listing)
            splitter->lists.whole_cost = entry_cost(judging->listing->header.entries);
        splitter_prepare(splitter);
    }
    judging->has_split = true;
    split_password(splitter, limit, &judging->split);
}

enum reason judge_by_guessing(const struct settings *settings, struct judging *judging,
                              bool wants_estimate)
{
    /* A limit spares the lists questions. If there are none, one search can serve both ends. */
    if (wants_estimate && least_cost(judging->set) == NO_MATCH)
        search(judging, NO_MATCH);
    if (!judging->has_split || judging->split.ran_out)
        search(judging, settings->minbits * BIT);
    if (!is_too_cheap(&judging->split, settings->minbits))
        return REASON_NONE;
    return reason_for_split(&judging->splitter.password, &judging->split, settings->minbits);
}

void complete_estimate(const struct settings *settings, struct judging *judging)
{
    if (!judging->has_split)
        judge_by_guessing(settings, judging, true);
    if (judging->split.cost >= judging->splitter.limit)
        search(judging, NO_MATCH);
}
