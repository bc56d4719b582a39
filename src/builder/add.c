/* SPDX-License-Identifier: BSD-3-Clause */
/* Adding to a filter: a new file with the old one's bits and the new keys' replaces it. */
#include "builder/filterfile.h"
#include "builder/job.h"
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

static bool extend(struct job *job, const struct filter *old, struct error *error)
{
    struct header *header = &job->header;

    if (old->header.geometry.compact)
        return fail(error,
                    "%s: a compact filter cannot be added to; build it again from all its "
                    "lists, or give these a filter of their own",
                    job->options.path);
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
    if (is_overfull(header))
        return fail(error,
                    "%s: would be overfull: its rate of false hits would be %s, and it promises "
                    "%s" REBUILD_ADVICE,
                    job->options.path, ODDS(expected_rate(&header->geometry, header->entries)),
                    ODDS(promised_rate(header)));
    return job_write(job, old, error) && check_crowding(job, error) && job_commit(job, error);
}

bool add_to_filter(const struct job_options *options, struct header *header, struct error *error)
{
    struct job job;
    struct filter old AUTO(filter_close) = {.fd = -1};
    bool ok = job_open(&job, options, error) && output_lock(&job.output, error) &&
              open_filter(&old, options->path, error) && extend(&job, &old, error);

    *header = job.header;
    job_close(&job);
    return ok;
}
