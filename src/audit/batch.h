/* SPDX-License-Identifier: BSD-3-Clause */
/* The targets of one scheme, and the order in which they meet their guesses. */
#ifndef BLOOMPW_AUDIT_BATCH_H
#define BLOOMPW_AUDIT_BATCH_H

#include "audit/guesses/plan.h"
#include "audit/sieve.h"

/* Some guesses for some targets. Without a salt, the plan's guesses are for all of them at once. */
struct task {
    bool is_of_names; /* the guesses are the accounts' own, and not the plan's */
    uint64_t first_guess, guesses;
    size_t first_target, targets;
};

struct target_batch {
    const struct target *items;
    size_t count;
    enum speed speed;
    const struct guess_plan *plan;
    struct sieve sieve; /* if the scheme has no salt */
    double memory;      /* the most that one guess needs */

    struct task pass; /* the guesses that are being dealt out, and the next target to get them */
    uint64_t next_guess, next_name;
};

void batch_open(struct target_batch *batch, const struct target *items, size_t count,
                const struct guess_plan *plan);

/* Every target gets the likeliest guesses before any gets others. False when all are dealt out. */
bool batch_next_task(struct target_batch *batch, struct task *task);

/* Several threads may call it at once. It ends early once `stop` is not 0. */
void batch_do(const struct target_batch *batch, const struct task *task,
              struct workspace *workspace, const _Atomic int *stop);

/* The seconds that one thread would take if nothing were found, from a few guesses. */
double batch_estimate(const struct target_batch *batch, struct workspace *workspace);

/* From 0 to 1: how much of the work has been dealt out. */
double batch_share(const struct target_batch *batch);

void batch_close(struct target_batch *batch);

#endif
