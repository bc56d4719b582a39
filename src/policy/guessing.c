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

static void prepare_splitter(struct judging *judging)
{
    const struct filterset *set = judging->set;
    struct lists lists = {
        .ask = ask, .context = judging, .least_cost = least_cost(set), .whole_cost = NO_MATCH};

    if (judging->listing)
        lists.whole_cost = entry_cost(judging->listing->header.entries);
    judging->splitter.terms = &judging->terms;
    judging->splitter.model = set->model_image.bytes ? &set->model : NULL;
    splitter_prepare(&judging->splitter, lists, &judging->form);
}

enum reason judge_by_guessing(const struct settings *settings, struct judging *judging)
{
    prepare_splitter(judging);
    split_under(&judging->splitter, settings->minbits * BIT, &judging->split);
    if (!is_too_cheap(&judging->split, settings->minbits))
        return REASON_NONE;
    return reason_for_split(&judging->splitter.password, &judging->split, settings->minbits);
}

void explain_guessing(const struct settings *settings, struct judging *judging,
                      const struct question *question)
{
    /* The verdict's search stopped at minbits, so its split is the cheapest only below that. */
    if (judging->split.cost >= settings->minbits * BIT)
        split_fully(&judging->splitter, &judging->split);
    question->explain(question->context, &judging->splitter.password, &judging->split);
}
