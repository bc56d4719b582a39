/* SPDX-License-Identifier: BSD-3-Clause */
#include "builder/job.h"

#include "util/confined/confined.h"
#include "util/memory.h"
#include "util/system.h"

#include <stdlib.h>

bool job_open(struct job *job, const struct job_options *options, struct error *error)
{
    *job = (struct job){.options = *options,
                        .output = {.fd = -1, .lock_fd = -1},
                        .header.sources = options->sources,
                        .can_read_again = input_size(options->inputs[0], false) > 0};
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

/* What the child found. The parent makes the header, so the blocks' checksums hold it to this. */
struct findings {
    uint32_t kind, scattered;
    uint64_t entries, identity, capacity, prefixes;
    uint64_t sums[]; /* of each input */
};

struct delegation {
    struct job *job;
    bool (*work)(void *context, struct error *error);
    void *context;
    struct findings *findings;
};

/* The child ends with it, so it frees nothing. */
static bool work_in_child(void *context, struct error *error)
{
    const struct delegation *delegation = context;
    struct job *job = delegation->job;
    struct list_options *lists = &job->options.lists;

    lists->listener = parent_listener(lists->listener);
    job->spread.per_prefix = allocate(PREFIXES, sizeof *job->spread.per_prefix);
    if (!delegation->work(delegation->context, error))
        return false;
    *delegation->findings = (struct findings){.kind = job->header.kind,
                                              .scattered = job->header.scattered,
                                              .entries = job->header.entries,
                                              .identity = job->header.identity,
                                              .capacity = job->header.capacity,
                                              .prefixes = job->header.prefixes};
    for (size_t i = 0; lists->sums && job->options.inputs[i]; i++)
        delegation->findings->sums[i] = lists->sums[i].value;
    return true;
}

/* inspect.h checks them. */
static void take_findings(struct job *job, const struct findings *findings,
                          const struct filter *base)
{
    struct header *header = &job->header;

    if (base) {
        *header = base->header;
    } else {
        header->kind = (enum key_kind)findings->kind;
        header->scattered = findings->scattered != 0;
        size_filter(&job->options.sizing, least_of(findings->capacity, FILE_BYTES_MAX), header);
    }
    header->entries = findings->entries;
    header->identity = findings->identity;
    header->prefixes = least_of(findings->prefixes, PREFIXES);
    for (size_t i = 0; job->options.lists.sums && job->options.inputs[i]; i++)
        job->options.lists.sums[i].value = findings->sums[i];
}

bool job_delegate(struct job *job, bool (*work)(void *context, struct error *error), void *context,
                  const struct filter *base, struct error *error)
{
    size_t size = sizeof(struct findings);

    for (char *const *input = job->options.inputs; *input; input++)
        size += sizeof(uint64_t);

    struct findings *findings AUTO_FREE = allocate(1, size);
    struct delegation delegation = {
        .job = job, .work = work, .context = context, .findings = findings};

    if (!output_begin(&job->output, error) ||
        !run_confined(&(struct confined){.work = work_in_child,
                                         .context = &delegation,
                                         .result = findings,
                                         .result_size = size,
                                         .inputs = job->options.inputs,
                                         .temp_dir = job->options.lists.temp_dir,
                                         .output_directory = job->output.directory,
                                         .output_fd = job->output.fd,
                                         .filter_fd = base ? base->fd : 0,
                                         .listener = job->options.lists.listener},
                      error))
        return false;
    take_findings(job, findings, base);
    return true;
}

bool job_start(struct job *job, uint64_t block_bytes, struct error *error)
{
    const struct job_options *options = &job->options;
    bool large = block_bytes > MIB / 2;
    struct budget budget =
        plan_budget(options->memory, large ? block_bytes : 0, large ? 1 : options->threads);

    if (job->reader)
        reader_close(job->reader);
    job->reader = NULL;
    store_close(&job->store);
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
    uint64_t used = batch->chunk->plan.packing[0] ? peak_resident_bytes() : 0,
             cap = job->options.memory;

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

void job_close(struct job *job)
{
    output_close(&job->output);
}
