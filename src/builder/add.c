/* SPDX-License-Identifier: BSD-3-Clause */
/* Adding to a filter: a new file with the old one's bits and the new keys' replaces it. */
#include "builder/filterfile.h"
#include "builder/inspect.h"
#include "filter/format.h"
#include "util/memory.h"

#define REBUILD_ADVICE "; build it again from all its lists, with --capacity to leave room"

static bool collect(void *context, const struct batch *batch, struct error *error)
{
    struct job *job = context;

    for (size_t i = 0; i < batch->count; i++)
        batch->keys[i] = key_placed(&job->header, batch->keys[i]);
    return store_add(&job->store, batch->worker, batch->keys, batch->count, error);
}

/* The count of entries says nothing of keys that crowd into a few blocks, so look at the bits. */
static bool check_crowding(const struct job *job, struct error *error)
{
    struct filter draft = {.fd = job->output.fd,
                           .path = job->options.path,
                           .header = job->header,
                           .seal = header_seal(&job->header)};
    struct fill fill;

    if (!spread_is_crowded(&job->spread, PREFIXES))
        return true;
    if (!measure_fill(&draft, &fill, error))
        return false;

    double rate = observed_rate(&fill, &job->header.geometry);
    return rate <= OVERFULL_FACTOR * promised_rate(&job->header) ||
           fail(error,
                "%s: these hashes crowd into a few blocks, and the rate of false hits would be %s; "
                "give them a filter of their own",
                job->options.path, ODDS(rate));
}

static bool check_room(const struct job *job, struct error *error)
{
    const struct header *header = &job->header;

    return !is_overfull(header) ||
           fail(error,
                "%s: would be overfull: its rate of false hits would be %s, and it promises "
                "%s" REBUILD_ADVICE,
                job->options.path, ODDS(expected_rate(&header->geometry, header->entries)),
                ODDS(promised_rate(header)));
}

struct addition {
    struct job job;
    struct filter old;
};

static bool extend(void *context, struct error *error)
{
    struct job *job = &((struct addition *)context)->job;
    const struct filter *old = &((struct addition *)context)->old;
    struct header *header = &job->header;

    *header = old->header;
    job->options.lists.kind = header->kind;
    if (!job_start(job, header->geometry.block_bytes, error) ||
        reader_run(
            job->reader,
            &(struct consumer){.context = job, .in_order = job_watch_memory, .after = collect},
            error) != READ_DONE)
        return false;

    if (reader_totals(job->reader)->kept == 0)
        return fail(error, "the input holds no entries, so %s is left as it was",
                    job->options.path);
    if (!job_count(job, old, error))
        return false;
    notify(&job->options.lists.listener, NOTICE_NEW_ENTRIES, .count = job->spread.entries);
    if (job->spread.entries == 0)
        return true;
    if (header->sources != 0)
        notify(&job->options.lists.listener, NOTICE_ADDING_TO_UPDATES,
               .subject = job->options.path);
    header->sources = 0; /* it is no longer what `update` made */
    header->entries += job->spread.entries;
    if (header->prefixes > 0)
        header->prefixes = least_of(header->prefixes + spread_prefixes(&job->spread), PREFIXES);
    header->identity += job->spread.identity;
    return check_room(job, error) && job_write(job, old, error) && check_crowding(job, error);
}

static bool add_and_commit(struct addition *addition, struct error *error)
{
    struct job *job = &addition->job;
    const struct filter *old = &addition->old;

    if (old->header.geometry.compact)
        return fail(error,
                    "%s: a compact filter cannot be added to; build it again from all its "
                    "lists, or give these a filter of their own",
                    job->options.path);
    if (!job_delegate(job, extend, addition, old, error))
        return false;
    if (job->header.entries <= old->header.entries) {
        job->header = old->header;
        return true;
    }
    job->header.sources = 0;
    return check_room(job, error) && inspect_draft(job, old, error) &&
           output_commit(&job->output, &job->header, error);
}

bool add_to_filter(const struct job_options *options, struct header *header, struct error *error)
{
    struct addition addition = {.old.fd = -1};
    bool ok = job_open(&addition.job, options, error) && output_lock(&addition.job.output, error) &&
              open_filter(&addition.old, options->path, error) && add_and_commit(&addition, error);

    *header = addition.job.header;
    filter_close(&addition.old);
    job_close(&addition.job);
    return ok;
}
