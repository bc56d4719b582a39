/* SPDX-License-Identifier: BSD-3-Clause */
#include "audit/search.h"

#include "filter/bytes.h"
#include "util/memory.h"
#include "util/units.h"
#include "util/workers.h"

#include <math.h>
#include <stdlib.h>
#include <string.h>

/* So many guesses are one job, which then takes long enough to be worth handing out. */
static const uint64_t job_guesses[SPEEDS] = {
    [SPEED_UNSALTED] = 1 << 16, [SPEED_SALTED] = 1 << 12, [SPEED_ITERATED] = 4};

enum {
    MARKS_PER_TARGET = 64,
    TIMED_GUESSES = 4000,
    NAME_GUESSES = 66 /* of an account, roughly */
};
#define THREADS_MEMORY_MAX (2 * HASH_MEMORY_MAX)

/* The targets of one scheme. */
struct batch_of_targets {
    const struct search_run *run;
    const struct target *items;
    size_t count;
    const struct scheme *scheme;
    uint64_t guesses;
    unsigned threads;
    struct workspace *workspaces[THREADS_MAX];
    /* For an unsalted scheme, a bit for the beginning of each digest. Few guesses get past it. */
    uint8_t *marks;
    size_t mark_mask;
};

static bool is_open(const struct hash *hash)
{
    return hash->result == RESULT_UNFINISHED;
}

static void mark_found(struct hash *hash, size_t guess_size)
{
    if (guess_size > 0)
        hash->finder = FOUND_BY_GUESS;
    hash->result = guess_size > 0 ? RESULT_COMMON : RESULT_EMPTY;
}

static void try_guess(struct hash *hash, const char *guess, size_t size,
                      struct workspace *workspace)
{
    enum trial trial =
        is_open(hash) ? hash->scheme->try(hash, guess, size, workspace) : TRIAL_DIFFERS;

    if (trial == TRIAL_MATCHES)
        mark_found(hash, size);
    else if (trial == TRIAL_IMPOSSIBLE && is_open(hash))
        hash->result = RESULT_UNKNOWN_SCHEME;
}

void find_empty(const struct targets *targets)
{
    struct workspace *workspace = workspace_new();

    for (size_t i = 0; i < targets->count; i++)
        if (targets->items[i].hash->scheme->speed == SPEED_UNSALTED)
            try_guess(targets->items[i].hash, "", 0, workspace);
    workspace_free(workspace);
}

struct own_names {
    struct hash *hash;
    struct workspace *workspace;
    const _Atomic int *stop;
};

static void try_name(void *context, const char *form, size_t size)
{
    const struct own_names *names = context;

    if (!*names->stop)
        try_guess(names->hash, form, size, names->workspace);
}

static bool try_own_names(void *context, unsigned worker, uint64_t job, struct error *error)
{
    const struct batch_of_targets *batch = context;
    const struct target *target = &batch->items[job];
    struct own_names names = {target->hash, batch->workspaces[worker], batch->run->stop};

    (void)error;
    try_name(&names, "", 0);
    for (size_t i = 0; i < target->use_count && is_open(target->hash); i++) {
        const struct audited *account = target->uses[i].account;
        char *user AUTO_FREE = short_name(account);

        make_own_names((struct form_sink){try_name, &names}, user, account->full_name);
    }
    return !*batch->run->stop;
}

static size_t mark_of(const struct batch_of_targets *batch, const void *digest)
{
    return load_le32(digest) & batch->mark_mask;
}

static void make_marks(struct batch_of_targets *batch)
{
    size_t bits = 1 << 16;

    while (bits < batch->count * MARKS_PER_TARGET)
        bits *= 2;
    batch->marks = allocate(bits / 8, 1);
    batch->mark_mask = bits - 1;
    for (size_t i = 0; i < batch->count; i++) {
        size_t mark = mark_of(batch, batch->items[i].hash->bytes);

        batch->marks[mark / 8] |= (uint8_t)(1U << mark % 8);
    }
}

static int compare_with_target(const void *digest, const void *item)
{
    const struct hash *hash = ((const struct target *)item)->hash;

    return memcmp(digest, hash->bytes, hash->size);
}

static void try_on_all(const struct batch_of_targets *batch, const char *guess, size_t size,
                       struct workspace *workspace, uint8_t digest[DIGEST_MAX])
{
    digest_of(batch->scheme, guess, size, workspace, digest);

    size_t mark = mark_of(batch, digest);
    if (!(batch->marks[mark / 8] >> mark % 8 & 1))
        return;

    const struct target *target =
        bsearch(digest, batch->items, batch->count, sizeof *target, compare_with_target);
    if (target && is_open(target->hash))
        mark_found(target->hash, size);
}

/* Without a salt, a job is some guesses. With one, it is some guesses for one target. */
static bool try_guesses(void *context, unsigned worker, uint64_t job, struct error *error)
{
    const struct batch_of_targets *batch = context;
    bool is_salted = !batch->marks;
    struct hash *hash = batch->items[job % batch->count].hash;
    uint64_t step = job_guesses[batch->scheme->speed],
             first = (is_salted ? job / batch->count : job) * step;
    uint64_t end = least_of(first + step, batch->guesses);
    struct guess_cursor cursor;
    uint8_t digest[DIGEST_MAX];
    size_t size;

    (void)error;
    cursor_start(&cursor, &batch->run->plan->guesses, first);
    for (uint64_t i = first; i < end && !*batch->run->stop && (!is_salted || is_open(hash)); i++) {
        const char *guess = cursor_next(&cursor, &size);

        if (is_salted)
            try_guess(hash, guess, size, batch->workspaces[worker]);
        else
            try_on_all(batch, guess, size, batch->workspaces[worker], digest);
    }
    explicit_bzero(&cursor, sizeof cursor);
    explicit_bzero(digest, sizeof digest);
    return !*batch->run->stop;
}

/* False if there is nothing to try. */
static bool start_batch(struct batch_of_targets *batch, const struct search_run *run, size_t first,
                        size_t end)
{
    double memory = 1;
    bool has_open = false;

    *batch = (struct batch_of_targets){.run = run,
                                       .items = run->targets->items + first,
                                       .count = end - first,
                                       .scheme = run->targets->items[first].hash->scheme};
    for (size_t i = 0; i < batch->count; i++) {
        memory = fmax(memory, batch->items[i].hash->memory);
        has_open |= is_open(batch->items[i].hash);
    }
    batch->threads = (unsigned)fmin(run->threads, THREADS_MEMORY_MAX / memory);
    if (batch->scheme->speed == IN_CLEAR)
        return false;
    batch->guesses = run->plan->counts[batch->scheme->speed];
    return has_open;
}

static bool run_batch(struct batch_of_targets *batch)
{
    uint64_t step = job_guesses[batch->scheme->speed], passes = batch->marks ? 1 : batch->count;
    struct jobs names = {.count = batch->count,
                         .run = try_own_names,
                         .context = batch,
                         .label = "names",
                         .unit = "accounts",
                         .units = batch->count};
    struct jobs guesses = {.count = (batch->guesses + step - 1) / step * passes,
                           .run = try_guesses,
                           .context = batch,
                           .label = batch->scheme->name,
                           .unit = "hashes",
                           .units = batch->guesses * passes};
    struct error stopped = {.text = ""};

    return (!batch->run->plan->tries_names || run_jobs(&names, batch->threads, &stopped)) &&
           run_jobs(&guesses, batch->threads, &stopped);
}

static void search_batch(struct batch_of_targets *batch)
{
    for (unsigned i = 0; i < batch->threads; i++)
        batch->workspaces[i] = workspace_new();
    if (batch->scheme->speed == SPEED_UNSALTED)
        make_marks(batch);

    bool is_complete = run_batch(batch);
    for (size_t i = 0; is_complete && i < batch->count; i++)
        if (is_open(batch->items[i].hash))
            batch->items[i].hash->result = RESULT_NOT_FOUND;

    if (batch->marks)
        explicit_bzero(batch->marks, (batch->mark_mask + 1) / 8);
    free(batch->marks);
    for (unsigned i = 0; i < batch->threads; i++)
        workspace_free(batch->workspaces[i]);
}

/* The fast schemes come first, since they find the most. */
void search(const struct search_run *run)
{
    struct batch_of_targets batch;

    for (enum speed speed = SPEED_UNSALTED; speed < SPEEDS; speed++) {
        for (size_t first = 0, end; first < run->targets->count && !*run->stop; first = end) {
            end = end_of_scheme(run->targets, first);
            if (start_batch(&batch, run, first, end) && batch.scheme->speed == speed)
                search_batch(&batch);
        }
    }
}

/* The seconds for one unit of a scheme's work. */
static double time_scheme(const struct batch_of_targets *batch, struct workspace *workspace)
{
    const struct hash *cheapest = batch->items[0].hash;
    int count = batch->scheme->speed == SPEED_ITERATED ? 1 : TIMED_GUESSES;

    for (size_t i = 1; i < batch->count; i++)
        if (batch->items[i].hash->work < cheapest->work)
            cheapest = batch->items[i].hash;

    double started = seconds_now();
    for (int i = 0; i < count; i++)
        batch->scheme->try(cheapest, "a guess", strlen("a guess"), workspace);
    return (seconds_now() - started) / count / cheapest->work;
}

double estimate_search(const struct search_run *run)
{
    struct workspace *workspace = workspace_new();
    double seconds = 0, names = run->plan->tries_names ? NAME_GUESSES : 0;
    struct batch_of_targets batch;

    for (size_t first = 0, end; first < run->targets->count && !*run->stop; first = end) {
        double work = 0;

        end = end_of_scheme(run->targets, first);
        if (!start_batch(&batch, run, first, end))
            continue;
        for (size_t i = 0; i < batch.count; i++)
            work += batch.items[i].hash->work;

        double guessed = batch.scheme->speed == SPEED_UNSALTED ? 1 : work;
        seconds += time_scheme(&batch, workspace) *
                   (guessed * (double)batch.guesses + work * names) / batch.threads;
    }
    workspace_free(workspace);
    return seconds;
}
