/* SPDX-License-Identifier: BSD-3-Clause */
/* Asks guess/ for the cheapest split, with the lists and the names, and applies its rule. */
#include "policy/checks.h"

#include "guess/rule.h"

#include <string.h>

/* The model has the words of the filter that it came with, and knows their ranks too. */
static bool takes_parts(const struct filterset *set, const struct trusted_filter *trusted,
                        bool exact)
{
    return !trusted->loose && (trusted->filter.header.kind != KEY_FOLDED) == exact &&
           !(set->model_image.bytes && set->model.filter_seal == trusted->filter.seal);
}

static int least_cost(void *context, int length)
{
    const struct filterset *set = ((struct judging *)context)->set;
    int least = NO_MATCH;

    for (const struct trusted_filter *trusted = set->first; trusted; trusted = trusted->next)
        if (takes_parts(set, trusted, false))
            least = smaller(least, entry_cost(trusted->filter.header.entries, length));
    return least;
}

static int ask(void *context, const struct list_question *question, const char **source)
{
    struct judging *judging = context;
    int least = question->room;

    for (const struct trusted_filter *trusted = judging->set->first; trusted;
         trusted = trusted->next) {
        int cost = entry_cost(trusted->filter.header.entries, question->length);

        if (takes_parts(judging->set, trusted, question->exact) && cost < least &&
            filter_holds(judging, &trusted->filter, filter_lookup_again, question->text->bytes,
                         question->text->size)) {
            least = cost;
            *source = trusted->path;
        }
    }
    return least;
}

static bool same_glyphs(const struct glyphs *a, const struct glyphs *b)
{
    for (int i = 0; i < a->count && i < b->count; i++)
        if (a->at[i].folded != b->at[i].folded)
            return false;
    return a->count == b->count;
}

static enum reason judge_glyphs(const struct settings *settings, const struct question *question,
                                struct judging *judging)
{
    struct splitter *splitter = &judging->splitter;
    const char *old = question->account.old_password ? question->account.old_password : "";
    /* A search gives up on what cannot come under its limit. That spares the filters questions. */
    int limit = question->explain && least_cost(judging, ENTRY_MIN) == NO_MATCH
                    ? NO_MATCH
                    : settings->minbits * BIT;

    glyphs_read(&splitter->old_password, old, strlen(old), &judging->form);

    enum piece_kind word = same_glyphs(&splitter->password, &splitter->old_password)
                               ? PIECE_OLD
                               : forbidden_term(splitter->terms, &splitter->password);
    enum reason reason = reason_for_kind(word);
    bool judges = reason == REASON_NONE && settings->match == MATCH_VARIANTS;

    if (judges || question->explain) {
        splitter_prepare(splitter);
        split_password(splitter, limit, &judging->split);
    }
    if (judges && is_too_cheap(&judging->split, settings->minbits))
        reason = reason_for_split(&splitter->password, &judging->split, settings->minbits);
    if (question->explain && judging->split.cost >= limit)
        split_password(splitter, NO_MATCH, &judging->split);
    if (question->explain)
        question->explain(question->context, &splitter->password, &judging->split);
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
                          struct judging *judging)
{
    struct terms *terms = &judging->terms;

    *terms = (struct terms){.scratch = &judging->splitter.old_password, .room = &judging->form};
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
    ban_terms(terms, settings, &judging->splitter.password);
    if (terms->out_of_memory)
        fault_set(judging->fault, FAULT_SYSTEM, "memory");
}

enum reason judge_by_guessing(const struct settings *settings, const struct question *question,
                              struct judging *judging)
{
    struct splitter *splitter = &judging->splitter;
    const struct filter *listing = judging->listing;

    glyphs_read(&splitter->password, question->password, question->size, &judging->form);
    collect_terms(settings, &question->account, judging);
    splitter->terms = &judging->terms;
    splitter->model = judging->set->model_image.bytes ? &judging->set->model : NULL;
    splitter->form = &judging->form;
    splitter->lists = (struct lists){
        .ask = ask,
        .least_cost = least_cost,
        .context = judging,
        .whole_cost = listing ? entry_cost(listing->header.entries, ENTRY_MAX) : NO_MATCH};

    enum reason reason = judge_glyphs(settings, question, judging);

    terms_free(&judging->terms);
    return reason;
}
