/* SPDX-License-Identifier: BSD-3-Clause */
/*
 * Making a new filter. Keys are collected in a store, counted, and then placed. Hashes that arrive
 * in order need no store: they wait in a backlog until the size is known, and are then streamed.
 */
#include "builder/distinct.h"
#include "builder/job.h"
#include "builder/reseal.h"
#include "builder/sorted.h"
#include "util/system.h"
#include "util/workers.h"

#include <math.h>
#include <stdlib.h>

/* One prefix more than the sample, so that the sample's last prefix is complete. */
#define SAMPLE_IS_COMPLETE (SAMPLE_KEYS + UINT16_MAX + 1)

struct build {
    struct job job;
    uint64_t pause_at; /* keys read */
    double share;      /* of the input at that point, or negative */
    bool in_order;     /* every key so far has come so, and is in the census and the backlog */
    bool in_backlog[THREADS_MAX]; /* each thread's batch */
    struct key last;
    struct backlog backlog;
    struct sorted_writer writer;
    bool must_restart;
};

static bool choose_geometry(const struct build *build, uint64_t entries, struct header *header,
                            struct error *error)
{
    return size_filter(&build->job.options.sizing, entries, header) ||
           fail(error, "no filter can be made that size; see \"bloompw plan\"");
}

static bool check_space(const struct build *build, uint64_t entries, uint64_t spilled_keys,
                        struct error *error)
{
    const struct job *job = &build->job;
    const char *temp_dir = job->options.lists.temp_dir;
    struct header header;

    if (!choose_geometry(build, entries, &header, error))
        return false;

    uint64_t filter = file_bytes(&header.geometry), spill = spilled_keys * sizeof(struct key);
    bool together = temp_dir == job->output.directory;
    uint64_t room = free_space(job->output.directory);
    if (filter + (together ? spill : 0) > room)
        return fail(error, "%s: not enough space: about %s is needed, and %s is free%s",
                    job->output.directory, BYTES(filter + (together ? spill : 0)), BYTES(room),
                    filter <= room ? "; --temp-dir moves the spill files" : "");
    if (spill > free_space(temp_dir))
        return fail(error, "%s: not enough space: spill files need about %s, and %s is free",
                    temp_dir, BYTES(spill), BYTES(free_space(temp_dir)));
    return true;
}

/* When the store is full, the share read so far tells how much disk the rest will take. */
static bool forecast_space(const struct build *build, struct error *error)
{
    const struct reader_totals *totals = reader_totals(build->job.reader);

    if (build->share <= 0)
        return true;
    uint64_t keys = (uint64_t)((double)totals->kept / fmin(build->share, 1));
    /* A plain list may be mostly duplicates, so only hashes foretell the filter's size. */
    return check_space(build, totals->hashes == totals->kept ? keys : 1, keys - totals->kept,
                       error);
}

/* Drops repeats from a batch that goes on in order, and counts it. Returns its size, or SIZE_MAX.
 */
static size_t follow_order(struct build *build, const struct batch *batch)
{
    struct census census = build->job.census;
    struct key last = build->last;
    size_t kept = 0;

    for (size_t i = 0; i < batch->count; i++) {
        if (key_less(batch->keys[i], last))
            return SIZE_MAX;
        if (!key_equal(batch->keys[i], last) || census.entries == 0) {
            batch->keys[kept++] = last = batch->keys[i];
            census_add(&census, last);
        }
    }
    build->last = last;
    build->job.census = census;
    return kept;
}

static bool move_backlog_to_store(struct build *build, unsigned worker, struct error *error)
{
    struct key keys[1024];
    bool ok = true;

    for (uint64_t at = 0; ok && build->in_order && at < build->backlog.count;
         at += COUNT_OF(keys)) {
        size_t count = (size_t)least_of(COUNT_OF(keys), build->backlog.count - at);

        ok = backlog_read(&build->backlog, at, count, keys, error) &&
             store_add(&build->job.store, worker, keys, count, error);
    }
    build->in_order = false;
    backlog_close(&build->backlog);
    return ok;
}

static enum read_status watch(void *context, const struct batch *batch, struct error *error)
{
    struct build *build = context;

    /* This leaves stale copies behind the distinct keys, which the store does not mind. */
    if (build->in_order && batch->count > 0) {
        size_t count = is_hashed(batch->chunk->form.format) ? follow_order(build, batch) : SIZE_MAX;

        if ((count == SIZE_MAX || !backlog_add(&build->backlog, batch->keys, count)) &&
            !move_backlog_to_store(build, batch->worker, error))
            return READ_FAILED;
    }
    build->in_backlog[batch->worker] = build->in_order;
    build->share = batch->chunk->share;
    if (!job_watch_memory(&build->job, batch, error))
        return READ_FAILED;

    /* A pipe cannot be read again, so it is not streamed while the store could still hold it. */
    bool full = reader_totals(build->job.reader)->kept >= build->pause_at;
    if (build->in_order)
        full = build->backlog.count >= SAMPLE_IS_COMPLETE && (full || build->job.can_read_again);
    return full ? READ_PAUSED : READ_GOES_ON;
}

static bool collect(void *context, const struct batch *batch, struct error *error)
{
    struct build *build = context;

    return build->in_backlog[batch->worker] ||
           store_add(&build->job.store, batch->worker, batch->keys, batch->count, error);
}

static bool take_census(struct job *job, struct error *error)
{
    return count_distinct(&job->store, reader_totals(job->reader)->kept, NULL, false, &job->census,
                          error);
}

static void warn_if_partial(const struct job *job, bool crowded)
{
    const struct reader_totals *totals = reader_totals(job->reader);
    uint32_t prefixes = totals->hashes > 0 ? census_prefixes(&job->census) : PREFIXES;
    /* With 32 keys to a prefix, chance leaves none of them empty. */
    bool dense = job->census.entries / PREFIXES >= 32;

    if (totals->range_files > 0 && totals->range_files < PREFIXES)
        prefixes = (uint32_t)totals->range_files;
    else if (prefixes == PREFIXES || !(crowded || dense))
        return;
    note("warning: this is a partial dump: it covers only %s of the %s hash prefixes, and "
         "passwords in the others are not refused",
         WITH_COMMAS(prefixes), WITH_COMMAS(PREFIXES));
}

static void count_into_header(struct job *job)
{
    job->header.kind = reader_totals(job->reader)->kind;
    job->header.entries = job->census.entries;
    job->header.identity = job->census.identity;
}

static bool finish_from_store(struct build *build, struct error *error)
{
    struct job *job = &build->job;

    if (!take_census(job, error))
        return false;
    job->header.scattered = census_is_crowded(&job->census, PREFIXES);
    warn_if_partial(job, job->header.scattered);
    if (job->header.scattered && (!store_scatter(&job->store, error) || !take_census(job, error)))
        return false;
    count_into_header(job);

    bool exact = job->header.kind == KEY_FOLDED || job->header.scattered;
    return choose_geometry(build, exact ? job->census.entries : census_capacity(&job->census),
                           &job->header, error) &&
           job_write(job, NULL, error);
}

/* Chooses the geometry, and tells whether the backlog's prefixes below `end` suit it. */
static bool can_stream(struct build *build, uint32_t end, uint64_t entries)
{
    struct job *job = &build->job;

    return build->in_order && entries > 0 && !census_is_crowded(&job->census, end) &&
           size_filter(&job->options.sizing, entries, &job->header) &&
           entries / job->header.geometry.blocks <= SORTED_LOAD_MAX;
}

static bool write_backlog(struct build *build, uint64_t seal, struct error *error)
{
    struct job *job = &build->job;

    build->writer = (struct sorted_writer){.output = &job->output,
                                           .geometry = &job->header.geometry,
                                           .seal = seal,
                                           .threads = job->store.budget.threads,
                                           .portable = job->options.lists.portable};
    bool ok = output_begin(&job->output, error) &&
              output_reserve(&job->output, &job->header.geometry, error) &&
              sorted_begin(&build->writer, &build->backlog, error);
    backlog_close(&build->backlog);
    return ok;
}

static bool finish_after_reading(struct build *build, struct error *error)
{
    struct job *job = &build->job;
    uint8_t page[PAGE_BYTES];

    if (reader_totals(job->reader)->kept == 0)
        return fail(error, "the input holds no entries, so %s is left as it was",
                    job->options.path);
    if (!build->in_order || !can_stream(build, PREFIXES, census_capacity(&job->census)))
        return move_backlog_to_store(build, 0, error) && finish_from_store(build, error);
    warn_if_partial(job, false);
    count_into_header(job);
    return write_backlog(build, header_encode(&job->header, page), error) &&
           sorted_finish(&build->writer, error);
}

static bool give_up_streaming(struct build *build, const char *why, struct error *error)
{
    build->must_restart = build->job.can_read_again;
    if (build->must_restart)
        note("%s: %s; starting again, with spill files", build->job.options.inputs[0], why);
    return fail(error, "%s, and a pipe cannot be read again: repeat with --no-streaming", why);
}

static enum read_status take_in_order(void *context, const struct batch *batch, struct error *error)
{
    struct build *build = context;
    size_t count = is_hashed(batch->chunk->form.format) || batch->count == 0
                       ? follow_order(build, batch)
                       : SIZE_MAX;

    if (count == SIZE_MAX)
        give_up_streaming(build, "the hashes stop being in order", error);
    else if (!sorted_take(&build->writer, batch->worker, batch->keys, count))
        give_up_streaming(build, "the hashes are spread unevenly", error);
    else if (job_watch_memory(&build->job, batch, error))
        return READ_GOES_ON;
    return READ_FAILED;
}

static bool write_taken(void *context, const struct batch *batch, struct error *error)
{
    return sorted_write(&((struct build *)context)->writer, batch->worker, error);
}

/* The geometry was fixed early. It stands if a build from the store would have chosen it too. */
static bool confirm_estimate(struct build *build, uint64_t estimate, struct error *error)
{
    struct job *job = &build->job;
    bool crowded = census_is_crowded(&job->census, PREFIXES);
    uint32_t end = prefix_of(build->last) + 1;

    /* A pipe that merely ends early leaves blocks empty, and the others at their promised rate. */
    bool ends_early = !job->can_read_again && end < PREFIXES &&
                      !census_is_crowded(&job->census, end - 1) &&
                      job->census.entries / end <= estimate / PREFIXES + 1;
    if ((crowded || census_capacity(&job->census) != estimate) && !ends_early)
        return give_up_streaming(build, "the hashes are spread unevenly", error);
    warn_if_partial(job, crowded);
    return true;
}

static bool finish_by_streaming(struct build *build, uint64_t estimate, struct error *error)
{
    const struct consumer streamer = {
        .context = build, .in_order = take_in_order, .after = write_taken};
    struct job *job = &build->job;
    bool damaged;

    note("the hashes are in order: streaming about %s of them into a filter of %s",
         WITH_COMMAS(estimate), BYTES(file_bytes(&job->header.geometry)));
    if (!write_backlog(build, DRAFT_SEAL, error) ||
        reader_run(job->reader, &streamer, error) != READ_DONE ||
        !confirm_estimate(build, estimate, error))
        return false;
    count_into_header(job);
    return sorted_finish(&build->writer, error) &&
           reseal(&job->output, &job->header, build->writer.threads, &damaged, error);
}

static bool read_and_write(struct build *build, struct error *error)
{
    const struct consumer collector = {.context = build, .in_order = watch, .after = collect};
    struct job *job = &build->job;
    enum read_status status;

    if (!choose_geometry(build, 1, &job->header, error) || !check_space(build, 1, 0, error) ||
        !job_start(job, job->header.geometry.block_bytes, error))
        return false;
    if (build->in_order)
        backlog_open(&build->backlog, job->options.lists.temp_dir);
    /* Just before the first spill. */
    build->pause_at = store_capacity(&job->store) / 8 * 7;
    while ((status = reader_run(job->reader, &collector, error)) == READ_PAUSED) {
        uint64_t estimate = census_estimate(&job->census, prefix_of(build->last));

        if (can_stream(build, prefix_of(build->last), estimate))
            return finish_by_streaming(build, estimate, error);
        build->pause_at = UINT64_MAX;
        if (!move_backlog_to_store(build, 0, error) || !forecast_space(build, error))
            return false;
    }
    return status == READ_DONE && finish_after_reading(build, error);
}

bool build_filter(const struct job_options *options, struct header *header, struct error *error)
{
    struct build build = {
        .in_order = !options->no_streaming && !options->inputs[1] && options->sizing.tables == 0,
    };
    bool ok = job_open(&build.job, options, error) && read_and_write(&build, error);

    if (build.must_restart) {
        error->text[0] = '\0';
        build.in_order = false;
        sorted_close(&build.writer);
        ok = output_begin(&build.job.output, error) && read_and_write(&build, error);
    }
    ok = ok && job_commit(&build.job, error);
    *header = build.job.header;
    sorted_close(&build.writer);
    backlog_close(&build.backlog);
    job_close(&build.job);
    return ok;
}
