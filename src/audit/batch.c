/* SPDX-License-Identifier: BSD-3-Clause */
#include "audit/batch.h"

#include "audit/guesses/names.h"
#include "audit/trial.h"
#include "util/progress.h"
#include "util/units.h"

#include <math.h>

/* So many trials are a task, which then takes long enough to be worth dealing out. */
static const uint64_t task_trials[SPEEDS] = {[SPEED_NT] = 1 << 23,
                                             [SPEED_UNSALTED] = 1 << 16,
                                             [SPEED_SALTED] = 1 << 12,
                                             [SPEED_ITERATED] = 4};

/* After the very commonest passwords, every fourth guess is one of the account's own. */
enum { BEFORE_NAMES = 2, BETWEEN_NAMES = 3 };

/* A pass is short beside all before it, so no target gets far ahead of another. */
enum { PASS_FRACTION = 16 };

enum { USUAL_NAMES = 3, TIMED_TRIALS = 4000, TIMED_STRETCHES = 6 };

void batch_open(struct target_batch *batch, const struct target *items, size_t count,
                const struct guess_plan *plan)
{
    *batch = (struct target_batch){.items = items,
                                   .count = count,
                                   .speed = items->hash->scheme->speed,
                                   .plan = plan,
                                   .pass.first_target = count};
    for (size_t i = 0; i < count; i++)
        batch->memory = fmax(batch->memory, items[i].hash->memory);
    if (is_unsalted(batch->speed))
        sieve_open(&batch->sieve, items, count);
}

static bool begin_pass(struct target_batch *batch)
{
    uint64_t guesses = batch->plan->guesses[batch->speed].count - batch->next_guess;
    uint64_t names = own_guesses_max(&batch->plan->name_endings) - batch->next_name;
    bool is_names_turn = batch->next_guess >= BEFORE_NAMES + BETWEEN_NAMES * batch->next_name;
    uint64_t most = task_trials[batch->speed];

    if (names > 0 && (guesses == 0 || is_names_turn)) {
        batch->pass = (struct task){.is_of_names = true,
                                    .first_guess = batch->next_name,
                                    .guesses = is_unsalted(batch->speed) ? names : 1};
        batch->next_name += batch->pass.guesses;
        return true;
    }
    if (!is_unsalted(batch->speed))
        most = least_of(most, batch->next_guess / PASS_FRACTION + 1);
    if (guesses == 0)
        return false;
    batch->pass =
        (struct task){.first_guess = batch->next_guess, .guesses = least_of(most, guesses)};
    batch->next_guess += batch->pass.guesses;
    return true;
}

bool batch_next_task(struct target_batch *batch, struct task *task)
{
    if (batch->pass.first_target == batch->count && !begin_pass(batch))
        return false;

    uint64_t most = task_trials[batch->speed < SPEED_SALTED ? SPEED_UNSALTED : batch->speed];

    *task = batch->pass;
    task->targets = batch->count - task->first_target;
    if (batch->speed == SPEED_ITERATED)
        task->targets = 1;
    else if (task->is_of_names || batch->speed == SPEED_SALTED)
        task->targets = (size_t)least_of(task->targets, most / task->guesses + 1);
    batch->pass.first_target += task->targets;
    return true;
}

static void try_names(const struct target_batch *batch, const struct target *target,
                      const struct task *task, struct workspace *workspace)
{
    struct own_guesses own;

    for (size_t i = 0; i < target->use_count && is_open(target->hash); i++) {
        own_guesses_make(&own, target->uses[i].account, &batch->plan->name_endings);
        for (uint64_t index = task->first_guess;
             index < least_of(task->first_guess + task->guesses, own.count); index++)
            try_guess(target->hash, own_guess(&own, (size_t)index), workspace);
    }
    explicit_bzero(&own, sizeof own);
}

static void sift_guesses(const struct target_batch *batch, const struct task *task,
                         struct guess_cursor *cursor, struct workspace *workspace)
{
    struct sifting *sifting = sifting_begin(&batch->sieve, workspace);

    cursor_start(cursor, &batch->plan->guesses[batch->speed], task->first_guess, task->guesses);
    sift_all(sifting, cursor);
    sifting_end(sifting);
}

void batch_do(const struct target_batch *batch, const struct task *task,
              struct workspace *workspace, const _Atomic int *stop)
{
    const struct target *target = batch->items + task->first_target, *end = target + task->targets;
    struct guess_cursor cursor;

    if (is_unsalted(batch->speed) && !task->is_of_names) {
        sift_guesses(batch, task, &cursor, workspace);
        target = end;
    }
    for (; target < end && !*stop; target++) {
        if (task->is_of_names) {
            try_names(batch, target, task, workspace);
            continue;
        }
        cursor_start(&cursor, &batch->plan->guesses[batch->speed], task->first_guess,
                     task->guesses);
        for (struct span guess; is_open(target->hash) && !*stop && cursor_next(&cursor, &guess);)
            try_guess(target->hash, guess, workspace);
    }
    explicit_bzero(&cursor, sizeof cursor);
}

static struct hash *cheapest_open(const struct target_batch *batch)
{
    struct hash *cheapest = NULL;

    for (size_t i = 0; i < batch->count; i++)
        if (is_open(batch->items[i].hash) &&
            (!cheapest || batch->items[i].hash->work < cheapest->work))
            cheapest = batch->items[i].hash;
    return cheapest;
}

/* The seconds for one unit of the scheme's work. A hash that cannot be computed tells nothing. */
static double time_trials(const struct target_batch *batch, struct workspace *workspace)
{
    int trials = batch->speed == SPEED_ITERATED ? 1 : TIMED_TRIALS;

    for (struct hash *hash; (hash = cheapest_open(batch));) {
        double started = seconds_now();

        for (int i = 0; i < trials; i++)
            try_guess(hash, span_of("a guess", strlen("a guess")), workspace);
        if (is_open(hash))
            return (seconds_now() - started) / trials / hash->work;
    }
    return 0;
}

/* The seconds for one of the plan's guesses, from some stretches of them. */
static double time_sieve(const struct target_batch *batch, struct workspace *workspace)
{
    uint64_t apart = batch->plan->guesses[batch->speed].count / TIMED_STRETCHES;
    struct task task = {.guesses = least_of(apart / 2, task_trials[batch->speed] / 4)};
    static const _Atomic int never;
    double started = seconds_now();

    for (uint64_t i = 0; i < TIMED_STRETCHES; i++) {
        task.first_guess = i * apart + apart / 2;
        batch_do(batch, &task, workspace, &never);
    }
    return (seconds_now() - started) / (double)most_of(TIMED_STRETCHES * task.guesses, 1);
}

double batch_estimate(const struct target_batch *batch, struct workspace *workspace)
{
    double guesses = (double)batch->plan->guesses[batch->speed].count, work = 0;
    double names = 2.0 * USUAL_NAMES * (double)batch->plan->name_endings.count;
    double of_trial = time_trials(batch, workspace);

    for (size_t i = 0; i < batch->count; i++)
        work += is_open(batch->items[i].hash) ? batch->items[i].hash->work : 0;
    if (is_unsalted(batch->speed))
        return of_trial * work * names + time_sieve(batch, workspace) * guesses;
    return of_trial * work * (names + guesses);
}

double batch_share(const struct target_batch *batch)
{
    double count = (double)batch->plan->guesses[batch->speed].count;
    double undealt = 1 - (double)batch->pass.first_target / (double)batch->count;

    if (batch->pass.is_of_names)
        undealt = 0;
    return count > 0 ? ((double)batch->next_guess - undealt * (double)batch->pass.guesses) / count
                     : 1;
}

void batch_close(struct target_batch *batch)
{
    sieve_close(&batch->sieve);
}
