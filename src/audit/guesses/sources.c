/* SPDX-License-Identifier: BSD-3-Clause */
#include "audit/guesses/sources.h"

#include "filter/bytes.h"
#include "paths.h"
#include "policy/filterset.h"
#include "util/string_lists.h"
#include "util/system.h"
#include "util/units.h"

#include <fcntl.h>
#include <math.h>
#include <stdlib.h>
#include <string.h>
#include <sys/stat.h>
#include <unistd.h>

#define LIST_NAME "audit.txt"
#define SPRAYED_NAME "sprayed.txt"

enum {
    DEFAULT_TOP = 1000,
    DECORATED_MIN = 10,
    BEFORE_SPRAYED = 100,
    LIST_ENTRIES_MAX = 1000000,
    SITE_WORD_BITS = 9
};

static const uint64_t default_counts[SPEEDS] = {
    [SPEED_UNSALTED] = 30000000, [SPEED_SALTED] = 200000, [SPEED_ITERATED] = 5000};

char *shipped_path(const char *name)
{
    char *installed AUTO_FREE = format_string(DATA_DIR "/%s", name);
    char *self AUTO_FREE = is_absent(installed) ? realpath("/proc/self/exe", NULL) : NULL;
    char *directory AUTO_FREE = directory_of(self ? self : installed);
    char *beside AUTO_FREE = format_string("%s/%s", directory, name);

    return format_string("%s", access(beside, F_OK) == 0 ? beside : installed);
}

static bool has_thin_data(void)
{
    char *path AUTO_FREE = shipped_path(MISSING_NAME);
    struct stat status;

    return stat(path, &status) == 0 && status.st_size > 1; /* more than an empty line */
}

static bool read_shipped(struct string_list *list, const char *name, struct list_options options,
                         uint64_t top, struct error *error)
{
    char *path AUTO_FREE = shipped_path(name);

    return candidates_read(list, path, options, top, error);
}

static void add_site_words(struct string_list *first, const struct string_list *words,
                           size_t decorated, bool as_listed)
{
    for (size_t i = 0; i < words->count; i++) {
        if (as_listed)
            list_append(first, words->items[i]);
        else
            add_site_word(first, words->items[i], i < most_of(decorated, DEFAULT_TOP / 20));
    }
}

/* The heads of the lists, or else the site's own words and the head of the shipped list. */
static bool plan_from_lists(struct guess_plan *plan, const struct guess_request *request,
                            struct error *error)
{
    struct string_list own AUTO(list_clear) = {.count = 0}, listed AUTO(list_clear) = {.count = 0};
    uint64_t top = request->top ? request->top : DEFAULT_TOP;
    size_t decorated = (size_t)most_of(top / 20, DECORATED_MIN);

    if (!request->lists[0]) {
        read_site_words(&own, (size_t)most_of(top, DEFAULT_TOP), request->options.listener);
        if (!read_shipped(&listed, LIST_NAME, request->options, top, error))
            return false;
    }
    for (char *const *path = request->lists; *path; path++)
        if (!candidates_read(&listed, *path, request->options, top, error))
            return false;
    if (!request->as_listed)
        add_variants(&listed, decorated);
    add_site_words(&plan->guesses.first, &own, decorated, request->as_listed);
    list_extend(&plan->guesses.first, &listed);
    for (int speed = 0; speed < SPEEDS; speed++)
        plan->counts[speed] = guesses_count(&plan->guesses);
    return true;
}

/* Guesses do no harm whoever wrote them, so the file need not be trusted. */
static bool read_model_file(struct filterset *set, const char *path, struct error *error)
{
    struct fault fault = {.kind = FAULT_NONE};
    struct stat status;
    int fd = open(path, O_RDONLY | O_CLOEXEC | O_NONBLOCK | O_NOCTTY);

    if (fd < 0 || fstat(fd, &status) != 0)
        fault_set(&fault, FAULT_SYSTEM, path);
    else
        filterset_read_model(set, fd, &status, path, &fault);
    if (fd >= 0)
        close(fd);
    return fault.kind == FAULT_NONE || fail_fault(error, &fault);
}

/* The model that the general settings name, or else the shipped one. */
static bool stock_model(struct stock *stock, struct error *error)
{
    struct settings settings AUTO(settings_free) = {0};
    struct filterset set AUTO(filterset_close) = {0};
    char *shipped AUTO_FREE = shipped_path(MODEL_NAME);

    settings_load(&settings, &(struct settings_source){.trust.owner = geteuid()});

    const char *path = list_last(&settings.model, shipped);
    if (strcmp(path, "none") == 0) /* for verdicts; the guesses can still use it */
        path = shipped;
    if (!read_model_file(&set, path, error))
        return false;
    stock_add_model(stock, &set.model);
    return true;
}

static void stock_words(struct stock *stock, const struct string_list *words, bool is_ranked)
{
    for (size_t i = 0; i < words->count; i++) {
        char *word AUTO_FREE = lower_copy(words->items[i]);

        stock_add_word(stock, word, strlen(word),
                       is_ranked ? (unsigned)log2((double)i + 2) : SITE_WORD_BITS);
    }
}

static void append_range(struct string_list *list, const struct string_list *more, size_t from,
                         size_t to)
{
    for (size_t i = from; i < to && i < more->count; i++)
        list_append(list, more->items[i]);
}

/* What is missing or damaged is an error, but the rest still makes guesses. */
static bool plan_from_model(struct guess_plan *plan, const struct guess_request *request,
                            struct error *error)
{
    struct string_list own AUTO(list_clear) = {.count = 0}, listed AUTO(list_clear) = {.count = 0};
    struct string_list sprayed AUTO(list_clear) = {.count = 0};
    struct list_options options = {.format = FORMAT_PLAIN, .temp_dir = request->options.temp_dir};
    struct guesses *guesses = &plan->guesses;
    struct error failures[3] = {{.text = ""}};

    read_site_words(&own, DEFAULT_TOP, request->options.listener);
    read_shipped(&listed, LIST_NAME, options, LIST_ENTRIES_MAX, &failures[0]);
    read_shipped(&sprayed, SPRAYED_NAME, options, LIST_ENTRIES_MAX, &failures[1]);
    if (!stock_model(&guesses->stock, &failures[2]))
        stock_words(&guesses->stock, &listed, true);
    stock_words(&guesses->stock, &own, false);

    add_site_words(&guesses->first, &own, 0, false);
    size_t of_site = guesses->first.count;
    append_range(&guesses->first, &listed, 0, BEFORE_SPRAYED);
    add_sprayed(&guesses->first, &sprayed);
    append_range(&guesses->first, &listed, BEFORE_SPRAYED, DEFAULT_TOP);
    guesses_arrange(guesses, this_year());

    for (int speed = 0; speed < SPEEDS; speed++)
        plan->counts[speed] =
            least_of(of_site + (request->count ? request->count : default_counts[speed]),
                     guesses_count(guesses));
    for (size_t i = 0; i < COUNT_OF(failures); i++)
        if (failures[i].text[0])
            return fail(error, "%s; so the guesses were poorer than they should be",
                        failures[i].text);
    return true;
}

bool plan_guesses(struct guess_plan *plan, const struct guess_request *request, struct error *error)
{
    plan->tries_names = !request->as_listed;
    plan->has_thin_data = !request->lists[0] && has_thin_data();
    if (request->lists[0] || request->top || request->as_listed)
        return plan_from_lists(plan, request, error);
    return plan_from_model(plan, request, error);
}
