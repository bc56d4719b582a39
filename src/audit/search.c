/* SPDX-License-Identifier: BSD-3-Clause */
#include "audit/search.h"

#include "audit/trial.h"
#include "util/memory.h"
#include "util/workers.h"

#include <math.h>
#include <pthread.h>
#include <stdlib.h>

#define THREADS_MEMORY_MAX (2 * HASH_MEMORY_MAX)

struct queued_batch {
    struct target_batch batch;
    double estimate, spent; /* seconds of one thread */
    bool is_dealt, was_stopped;
};

void find_empty(const struct targets *targets)
{
    struct workspace *workspace = workspace_new();

    for (size_t i = 0; i < targets->count; i++)
        if (is_unsalted(targets->items[i].hash->scheme->speed))
            try_guess(targets->items[i].hash, span_of("", 0), workspace);
    workspace_free(workspace);
}

static bool has_open(const struct target *items, size_t count)
{
    while (count > 0 && !is_open(items[count - 1].hash))
        count--;
    return count > 0;
}

void search_open(struct guess_search *search, const struct targets *targets)
{
    for (size_t first = 0, end; first < targets->count; first = end) {
        const struct target *items = targets->items + first;

        end = end_of_scheme(targets, first);
        if (items->hash->scheme->speed == IN_CLEAR)
            continue;
        search->has_speed[items->hash->scheme->speed] = true;
        if (!has_open(items, end - first))
            continue;
        search->batches = reallocate(search->batches, search->count + 1, sizeof *search->batches);
        search->batches[search->count] = (struct queued_batch){.spent = 0};
        batch_open(&search->batches[search->count++].batch, items, end - first, search->plan);
    }
}

/* For each unsalted scheme. */
struct list_sifting {
    const struct guess_search *search;
    struct sifting **siftings;
    size_t count;
    char lower[2 * PASSWORD_MAX], capital[2 * PASSWORD_MAX];
};

static void sift_in_all(const struct list_sifting *lists, const char *guess, size_t size)
{
    for (size_t i = 0; i < lists->count; i++)
        sift(lists->siftings[i], span_of(guess, size));
}

/* The module refuses an entry in any case, and these three are how people type one. */
static bool try_entry(void *context, size_t list, struct span entry)
{
    struct list_sifting *lists = context;

    (void)list;
    if (entry.size > PASSWORD_MAX)
        return true;
    sift_in_all(lists, entry.bytes, entry.size);
    if (!lists->search->plan->request->as_listed) {
        spell_word(&(struct word_spelling){.letter_case = CASE_LOWER}, entry, lists->lower);
        spell_word(&(struct word_spelling){.letter_case = CASE_CAPITAL},
                   span_of(lists->lower, entry.size), lists->capital);
        if (memcmp(lists->lower, entry.bytes, entry.size) != 0)
            sift_in_all(lists, lists->lower, entry.size);
        if (memcmp(lists->capital, entry.bytes, entry.size) != 0)
            sift_in_all(lists, lists->capital, entry.size);
    }
    return !*lists->search->stop;
}

bool search_lists(const struct guess_search *search, struct error *error)
{
    struct sifting **siftings AUTO_FREE = allocate(search->count, sizeof(struct sifting *));
    struct list_sifting lists = {.search = search, .siftings = siftings};
    struct workspace *workspace = workspace_new();

    for (size_t i = 0; i < search->count; i++)
        if (is_unsalted(search->batches[i].batch.speed))
            siftings[lists.count++] = sifting_begin(&search->batches[i].batch.sieve, workspace);

    bool ok = plan_read_lists(search->plan, lists.count > 0 ? try_entry : NULL, &lists, error);

    for (size_t i = 0; i < lists.count; i++)
        sifting_end(siftings[i]);
    workspace_free(workspace);
    explicit_bzero(&lists, sizeof lists);
    return ok;
}

double search_estimate(const struct guess_search *search)
{
    struct workspace *workspace = workspace_new();
    double seconds = 0;

    for (size_t i = 0; i < search->count && !*search->stop; i++) {
        struct queued_batch *queued = &search->batches[i];

        queued->estimate = batch_estimate(&queued->batch, workspace);
        seconds += queued->estimate /
                   fmin(search->threads, floor(THREADS_MEMORY_MAX / fmax(queued->batch.memory, 1)));
    }
    workspace_free(workspace);
    return seconds;
}

/* What the threads share. */
struct dealer {
    const struct guess_search *search;
    pthread_mutex_t lock;
    pthread_cond_t has_room;
    double memory; /* that the running tasks may need */
    uint64_t trials;
    struct progress progress;
};

/* The one that has had the least time, of those that have tasks left; or NULL. */
static struct queued_batch *next_in_turn(const struct guess_search *search)
{
    struct queued_batch *next = NULL;

    for (size_t i = 0; i < search->count && !*search->stop; i++)
        if (!search->batches[i].is_dealt && (!next || search->batches[i].spent < next->spent))
            next = &search->batches[i];
    return next;
}

static void show_progress(struct dealer *dealer)
{
    double done = 0, all = 0;

    for (size_t i = 0; i < dealer->search->count; i++) {
        const struct queued_batch *queued = &dealer->search->batches[i];

        done += queued->estimate * batch_share(&queued->batch);
        all += queued->estimate;
    }
    progress_update(&dealer->progress, dealer->trials, all > 0 ? done / all : -1);
}

/* Gives up the dealer's lock meanwhile. */
static void do_task(struct dealer *dealer, struct queued_batch *queued, const struct task *task,
                    struct workspace *workspace)
{
    const struct target_batch *batch = &queued->batch;
    double started = seconds_now();

    dealer->memory += batch->memory;
    pthread_mutex_unlock(&dealer->lock);
    batch_do(batch, task, workspace, dealer->search->stop);
    pthread_mutex_lock(&dealer->lock);
    dealer->memory -= batch->memory;
    pthread_cond_broadcast(&dealer->has_room);
    queued->spent += seconds_now() - started;
    queued->was_stopped |= *dealer->search->stop != 0;
    dealer->trials +=
        task->guesses * (batch->sieve.marks && !task->is_of_names ? 1 : task->targets);
    if (dealer->progress.visible)
        show_progress(dealer);
}

static void work(void *context, unsigned worker)
{
    struct dealer *dealer = context;
    struct workspace *workspace = workspace_new();
    struct task task;

    (void)worker;
    pthread_mutex_lock(&dealer->lock);
    for (struct queued_batch *queued; (queued = next_in_turn(dealer->search));) {
        if (dealer->memory + queued->batch.memory > THREADS_MEMORY_MAX)
            pthread_cond_wait(&dealer->has_room, &dealer->lock);
        else if (has_open(queued->batch.items, queued->batch.count) &&
                 batch_next_task(&queued->batch, &task))
            do_task(dealer, queued, &task, workspace);
        else
            queued->is_dealt = true;
    }
    pthread_mutex_unlock(&dealer->lock);
    workspace_free(workspace);
}

void search_run(const struct guess_search *search)
{
    struct dealer dealer = {
        .search = search, .lock = PTHREAD_MUTEX_INITIALIZER, .has_room = PTHREAD_COND_INITIALIZER};

    progress_start(&dealer.progress, "guessing", "guesses");
    run_workers(search->threads, work, &dealer);
    progress_end(&dealer.progress);
    for (size_t i = 0; i < search->count; i++) {
        const struct queued_batch *queued = &search->batches[i];

        for (size_t j = 0; queued->is_dealt && !queued->was_stopped && j < queued->batch.count; j++)
            if (is_open(queued->batch.items[j].hash))
                queued->batch.items[j].hash->result = RESULT_NOT_FOUND;
    }
}

void search_close(struct guess_search *search)
{
    for (size_t i = 0; i < search->count; i++)
        batch_close(&search->batches[i].batch);
    free(search->batches);
}
