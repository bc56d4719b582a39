/* SPDX-License-Identifier: BSD-3-Clause */
#include "audit/guesses/plan.h"

#include "audit/guesses/shipped.h"
#include "audit/guesses/walks.h"
#include "util/memory.h"
#include "util/units.h"

#include <stdlib.h>

enum { DEFAULT_TOP = 1000, SHAPED_ENTRIES = 10000, WORD_BYTES_MIN = 3 };

/* A short list has the site's own words, which are likelier than those of a leak. */
enum { OWN_WORDS_MAX = 1000, OWN_WORD_BITS = 2, LEAKED_BITS = 4, OWN_WORD_SHARES = 4 };

static const struct {
    uint64_t shipped;
    uint64_t forms_of_word, forms; /* of one listed word, and of all together */
} budgets_of[SPEEDS] = {
    [SPEED_NT] = {.shipped = 1000000000, .forms_of_word = 500000, .forms = 100000000},
    [SPEED_UNSALTED] = {.shipped = 30000000, .forms_of_word = 100000, .forms = 10000000},
    [SPEED_SALTED] = {.shipped = 200000, .forms_of_word = 2000, .forms = 100000},
    [SPEED_ITERATED] = {.shipped = 5000, .forms_of_word = 40, .forms = 2500},
};

static uint64_t head_size(const struct guess_plan *plan)
{
    return most_of(plan->top, SHAPED_ENTRIES);
}

static bool take_entry(void *context, size_t list, struct span entry)
{
    struct guess_plan *plan = context;

    plan->entries++;
    if (plan->heads[list].count < head_size(plan))
        texts_add(&plan->heads[list], entry);
    return !plan->try_all || plan->try_all(plan->context, list, entry);
}

bool plan_begin(struct guess_plan *plan, const struct guess_request *request, struct error *error)
{
    plan->request = request;
    plan->top = request->top ? request->top : DEFAULT_TOP;
    for (char *const *path = request->lists; *path; path++)
        own_lists_add(&plan->lists, *path, request->options);
    if (!request->as_listed || !request->lists[0])
        own_lists_add_sites(&plan->lists, &request->of_site, request->read_list_options);
    plan->heads = allocate(plan->lists.count, sizeof *plan->heads);
    plan->of_all = (struct password_reading){.sources = plan->lists.sources,
                                             .count = plan->lists.count,
                                             .take = take_entry,
                                             .context = plan,
                                             .listener = request->options.listener};
    plan->of_heads = plan->of_all;
    plan->of_heads.most = head_size(plan);
    return plan->lists.count == 0 ||
           (passwords_start(&plan->of_heads, error) && passwords_start(&plan->of_all, error));
}

bool plan_read_lists(struct guess_plan *plan, password_taker *try_all, void *context,
                     struct error *error)
{
    plan->try_all = try_all;
    plan->context = context;
    passwords_cancel(try_all ? &plan->of_heads : &plan->of_all);
    return plan->lists.count == 0 ||
           passwords_finish(try_all ? &plan->of_all : &plan->of_heads, error);
}

/* Fills the parts "site", which is in lower case, and "site-spelt". */
static void add_to_shape(struct stock *stock, unsigned bits, struct span word)
{
    char lower[2 * WORD_BYTES_MAX];

    if (word.size < WORD_BYTES_MIN || word.size >= WORD_BYTES_MAX ||
        memchr(word.bytes, ' ', word.size))
        return;
    spell_word(&(struct word_spelling){.letter_case = CASE_LOWER}, word, lower);
    stock_add(stock, stock_part(stock, "site"), bits, span_of(lower, word.size));
    if (memcmp(lower + 1, word.bytes + 1, word.size - 1) != 0)
        stock_add(stock, stock_part(stock, "site-spelt"), bits, word);
}

static void add_head(struct guess_plan *plan, const struct texts *head, size_t count, bool is_own)
{
    struct part *as_listed = stock_part(&plan->stock, "site-listed");

    count = (size_t)least_of(count, head->count);
    for (size_t rank = 0; rank < count; rank++) {
        /* The order of the site's own words means nothing. */
        unsigned bits =
            is_own ? OWN_WORD_BITS + bits_of_rank(count) / 2 : LEAKED_BITS + bits_of_rank(rank);

        if (rank < plan->top || is_own)
            stock_add(&plan->stock, as_listed, bits, texts_at(head, rank));
        if (!plan->request->as_listed)
            add_to_shape(&plan->stock, bits, texts_at(head, rank));
    }
    *(is_own ? &plan->site_words : &plan->listed_words) += count;
}

static void add_heads(struct guess_plan *plan, const struct texts *shipped)
{
    const struct guess_request *request = plan->request;
    struct texts words AUTO(texts_free) = {.count = 0};

    if (!request->as_listed || !request->lists[0])
        read_words_of_settings(&words, request->options.listener);
    add_head(plan, &words, words.count, words.count <= OWN_WORDS_MAX);
    for (size_t i = 0; i < plan->lists.count; i++) {
        const struct texts *head = &plan->heads[i];
        bool is_sites = plan->lists.sources[i].is_optional;

        add_head(plan, head, is_sites ? head->count : (size_t)plan->top,
                 is_sites && head->count <= OWN_WORDS_MAX);
        texts_free(&plan->heads[i]);
    }
    if (!request->lists[0] && (request->top || request->as_listed))
        add_head(plan, shipped, (size_t)plan->top, false);
    stock_add_recipe(&plan->stock, (struct recipe){.heads = stock_part(&plan->stock, "nothing"),
                                                   .tails = stock_part(&plan->stock, "site-listed"),
                                                   .origin = ORIGIN_LISTS});
}

static uint64_t shipped_budget(const struct guess_request *request, enum speed speed)
{
    if (request->as_listed && (request->lists[0] || !is_unsalted(speed)))
        return 0;
    return request->count == BY_SCHEME ? budgets_of[speed].shipped : request->count;
}

static void keep_name_endings(struct guess_plan *plan)
{
    const struct part *endings = stock_part(&plan->stock, "name-ending");

    texts_add(&plan->name_endings, span_of("", 0));
    for (size_t bits = 0; bits < STOCK_COSTS; bits++)
        for (size_t i = 0; i < endings->costing[bits].count; i++)
            texts_add(&plan->name_endings, texts_at(&endings->costing[bits], i));
}

static void fill_stock(struct guess_plan *plan, struct error *error)
{
    const struct guess_request *request = plan->request;
    struct texts shipped AUTO(texts_free) = {.count = 0};
    bool has_shipped = request->count > 0 && !request->as_listed;

    if (has_shipped || !request->lists[0]) {
        plan->has_thin_data = has_thin_data();
        read_shipped_list(&shipped, error);
        stock_add_listed(&plan->stock, &shipped);
    }
    add_heads(plan, &shipped);
    if (has_shipped) {
        stock_add_words(&plan->stock, &shipped, error);
        stock_add_walks(&plan->stock);
    }
    if (!request->as_listed) {
        stock_add_tables(&plan->stock, error);
        keep_name_endings(plan);
    }
    seen_free(&plan->stock.seen);
}

bool plan_guesses(struct guess_plan *plan, const bool is_wanted[SPEEDS], struct error *error)
{
    struct error cause = {.text = ""};

    if (memchr(is_wanted, true, SPEEDS))
        fill_stock(plan, &cause);
    for (enum speed speed = SPEED_NT; speed < SPEEDS; speed++) {
        uint64_t shares = plan->listed_words + OWN_WORD_SHARES * (uint64_t)plan->site_words;
        const uint64_t budgets[ORIGINS] = {
            [ORIGIN_SHIPPED] = shipped_budget(plan->request, speed),
            [ORIGIN_SITE] = least_of(shares * budgets_of[speed].forms_of_word,
                                     most_of(budgets_of[speed].forms, 2 * plan->top)),
            [ORIGIN_LISTS] = UINT64_MAX};

        if (is_wanted[speed])
            guesses_arrange(&plan->guesses[speed], &plan->stock, budgets);
    }
    return !cause.text[0] ||
           fail(error, "%s; so the guesses were poorer than they should be", cause.text);
}

void plan_close(struct guess_plan *plan)
{
    passwords_cancel(&plan->of_heads);
    passwords_cancel(&plan->of_all);
    for (size_t i = 0; plan->heads && i < plan->lists.count; i++)
        texts_free(&plan->heads[i]);
    for (enum speed speed = SPEED_NT; speed < SPEEDS; speed++)
        guesses_free(&plan->guesses[speed]);
    free(plan->heads);
    texts_free(&plan->name_endings);
    own_lists_free(&plan->lists);
    stock_free(&plan->stock);
}
