/* SPDX-License-Identifier: BSD-3-Clause */
#include "builder/job.h"

#include "util/memory.h"
#include "util/system.h"
#include "util/workers.h"

#include <stdlib.h>

bool job_open(struct job *job, const struct job_options *options, struct error *error)
{
    *job = (struct job){.options = *options,
                        .output = {.fd = -1, .lock_fd = -1},
                        .header.sources = options->sources,
                        .can_read_again = input_size(options->inputs[0], false) > 0};
    job->spread.per_prefix = allocate(PREFIXES, sizeof *job->spread.per_prefix);
    for (char *const *input = options->inputs; *input; input++)
        if (is_same_file(strcmp(*input, "-") == 0 ? "/dev/stdin" : *input, options->path))
            return fail(error, "%s: is an input too, and would be lost", options->path);
    if (!output_open(&job->output, options->path, options->lists.listener, error))
        return false;
    if (options->is_staged)
        output_stage(&job->output);
    /* Beside the filter, because /tmp is often small, or is memory. */
    if (!options->lists.temp_dir)
        job->options.lists.temp_dir = job->output.directory;
    return true;
}

static void stop(struct job *job)
{
    if (job->reader)
        reader_close(job->reader);
    job->reader = NULL;
    store_close(&job->store);
}

bool job_start(struct job *job, uint64_t block_bytes, struct error *error)
{
    const struct job_options *options = &job->options;
    bool large = block_bytes > MIB / 2;
    struct budget budget =
        plan_budget(options->memory, large ? block_bytes : 0, large ? 1 : options->threads);

    stop(job);
    if (budget.threads == 0)
        return fail(error, "a block of %s is built in memory: raise --memory to at least %s",
                    BYTES(block_bytes), BYTES(block_bytes + MEMORY_MIN + MIB));
    store_open(&job->store, budget, options->lists.temp_dir);
    job->reader = reader_open(&(struct reader_setup){.paths = options->inputs,
                                                     .options = &options->lists,
                                                     .threads = budget.threads,
                                                     .chunk_bytes = CHUNK_BYTES_MIN});
    return true;
}

enum read_status job_watch_memory(void *context, const struct batch *batch, struct error *error)
{
    struct job *job = context;
    uint64_t used = batch->chunk->plan.packing[0] ? resident_bytes() : 0, cap = job->options.memory;

    if (used + (2 * job->store.budget.threads + 2) * MIB > cap && used > 0)
        store_stop_growing(&job->store);
    if (used + MIB / 2 <= cap)
        return READ_GOES_ON;
    error_set(error,
              "%s: decompressing it takes more memory than --memory %s allows: raise that, "
              "or decompress it into a pipe",
              batch->chunk->name, BYTES(cap));
    return READ_FAILED;
}

/* Freeing large spill files takes the kernel about as long as the last sync takes the disk. */
static bool commit_or_free(void *context, unsigned worker, uint64_t step, struct error *error)
{
    struct job *job = context;

    (void)worker;
    if (step == 0)
        return output_commit(&job->output, &job->header, error);
    store_close(&job->store);
    return true;
}

bool job_commit(struct job *job, struct error *error)
{
    return run_jobs(&(struct jobs){.count = 2, .run = commit_or_free, .context = job},
                    job->options.threads, error);
}

void job_close(struct job *job)
{
    stop(job);
    output_close(&job->output);
    free(job->spread.per_prefix);
}
