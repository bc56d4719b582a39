/* SPDX-License-Identifier: BSD-3-Clause */
/* Running work on several threads. */
#ifndef BLOOMPW_UTIL_WORKERS_H
#define BLOOMPW_UTIL_WORKERS_H

#include "util/progress.h"
#include "util/report.h"

enum { THREADS_MAX = 256 };

/* The processors that this process may use. */
unsigned available_threads(void);

/* Calls `work` on up to `threads` threads, this one included, and waits for them. */
void run_workers(unsigned threads, void (*work)(void *context, unsigned worker), void *context);

struct jobs {
    uint64_t count;
    bool (*run)(void *context, unsigned worker, uint64_t job, struct error *error);
    void *context;
    const char *label, *unit; /* for the progress bar */
    uint64_t units;           /* in all jobs together */
};

/* Hands the jobs out in order. After a failure no more are started. */
bool run_jobs(const struct jobs *jobs, unsigned threads, struct error *error);

#endif
