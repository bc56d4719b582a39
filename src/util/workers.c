/* SPDX-License-Identifier: BSD-3-Clause */
#include "util/workers.h"

#include "util/thread.h"
#include "util/units.h"

#include <pthread.h>
#include <sched.h>

unsigned available_threads(void)
{
    cpu_set_t processors;

    if (sched_getaffinity(0, sizeof processors, &processors) != 0)
        return 1;
    return (unsigned)least_of((uint64_t)CPU_COUNT(&processors), THREADS_MAX);
}

struct worker {
    struct thread thread;
    void (*work)(void *context, unsigned worker);
    void *context;
    unsigned index;
};

static void *start_worker(void *argument)
{
    struct worker *worker = argument;

    worker->work(worker->context, worker->index);
    return NULL;
}

void run_workers(unsigned threads, void (*work)(void *context, unsigned worker), void *context)
{
    struct worker workers[THREADS_MAX];
    unsigned started = 1;

    /* If the system grants fewer threads, those share the work. */
    for (; started < threads; started++) {
        workers[started] = (struct worker){.work = work, .context = context, .index = started};
        if (!thread_start(&workers[started].thread, start_worker, &workers[started]))
            break;
    }
    work(context, 0);
    while (--started > 0)
        thread_join(&workers[started].thread);
}

struct queue {
    const struct jobs *jobs;
    pthread_mutex_t lock;
    uint64_t next, done;
    bool failed;
    struct error *error;
    struct progress progress;
};

static void take_jobs(void *context, unsigned worker)
{
    struct queue *queue = context;
    const struct jobs *jobs = queue->jobs;
    struct error error = {.text = ""};

    pthread_mutex_lock(&queue->lock);
    while (!queue->failed && queue->next < jobs->count) {
        uint64_t job = queue->next++;

        pthread_mutex_unlock(&queue->lock);
        bool ok = jobs->run(jobs->context, worker, job, &error);
        pthread_mutex_lock(&queue->lock);
        if (!ok) {
            queue->failed = true;
            error_set(queue->error, "%s", error.text);
        }
        double share = (double)++queue->done / (double)jobs->count;
        progress_update(&queue->progress, (uint64_t)(share * (double)jobs->units), share);
    }
    pthread_mutex_unlock(&queue->lock);
}

bool run_jobs(const struct jobs *jobs, unsigned threads, struct error *error)
{
    struct queue queue = {.jobs = jobs, .lock = PTHREAD_MUTEX_INITIALIZER, .error = error};

    progress_start(&queue.progress, jobs->label, jobs->unit);
    run_workers((unsigned)least_of(threads, jobs->count), take_jobs, &queue);
    progress_end(&queue.progress);
    return !queue.failed;
}
