/* SPDX-License-Identifier: BSD-3-Clause */
/*
 * Making a new filter. Keys are collected in a store, counted, and then placed. Hashes that arrive
 * in order need no store: they wait in a backlog until the size is known, and are then streamed.
 *
 * COLLECTING leads to STREAMING, or at the end of the input to PLACING. If the order breaks while
 * streaming, RESTARTING leads back to COLLECTING, this time into the store.
 */
#include "builder/coverage.h"
#include "builder/inspect.h"
#include "builder/sorted.h"
#include "util/confined/requests.h"
#include "util/system.h"
#include "util/workers.h"

#include <math.h>
#include <stdlib.h>
#include <unistd.h>

/* One prefix more than the sample, so that the sample's last prefix is complete. */
#define SAMPLE_IS_COMPLETE (SAMPLE_KEYS + UINT16_MAX + 1)

enum phase { STARTING, COLLECTING, STREAMING, PLACING, RESTARTING, WRITTEN, FAILED };

struct build {
    struct job job;
    uint64_t pause_at; /* keys read */
    double share;      /* of the input at that point, or negative */
    bool in_order;     /* every key so far has come so, and is in the spread and the backlog */
    bool is_taken[THREADS_MAX]; /* each thread's batch, by the backlog or the writer */
    struct key last;
    struct backlog backlog;
    struct sorted_writer writer;
    uint64_t estimate;    /* of the entries, for which a streamed filter was sized */
    const char *disorder; /* why streaming cannot go on, or NULL */
};

typedef enum phase step(struct build *build, struct error *error);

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
    uint64_t room = room_in(job->output.directory);
    if (filter + (together ? spill : 0) > room)
        return fail(error, "%s: not enough space: about %s is needed, and %s is free%s",
                    job->output.directory, BYTES(filter + (together ? spill : 0)), BYTES(room),
                    filter <= room ? "; --temp-dir moves the spill files" : "");
    if (spill > room_in(temp_dir))
        return fail(error, "%s: not enough space: spill files need about %s, and %s is free",
                    temp_dir, BYTES(spill), BYTES(room_in(temp_dir)));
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

/* Drops a batch's repeats and counts it. Returns its size, or SIZE_MAX if it breaks the order. */
static size_t follow_order(struct build *build, const struct batch *batch)
{
    struct key_spread spread = build->job.spread;
    struct key last = build->last;
    size_t kept = 0;

    for (size_t i = 0; i < batch->count; i++) {
        if (key_less(batch->keys[i], last))
            return SIZE_MAX;
        if (!key_equal(batch->keys[i], last) || spread.entries == 0) {
            batch->keys[kept++] = last = batch->keys[i];
            spread_add(&spread, last);
        }
    }
    build->last = last;
    build->job.spread = spread;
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
        size_t count = is_hashed(batch->chunk->plan.format) ? follow_order(build, batch) : SIZE_MAX;

        if ((count == SIZE_MAX || !backlog_add(&build->backlog, batch->keys, count)) &&
            !move_backlog_to_store(build, batch->worker, error))
            return READ_FAILED;
    }
    build->is_taken[batch->worker] = build->in_order;
    build->share = batch->chunk->share;
    if (job_watch_memory(&build->job, batch, error) == READ_FAILED)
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

    return build->is_taken[batch->worker] ||
           store_add(&build->job.store, batch->worker, batch->keys, batch->count, error);
}

static void count_into_header(struct job *job)
{
    job->header.kind = reader_totals(job->reader)->kind;
    job->header.entries = job->spread.entries;
    job->header.identity = job->spread.identity;
}

static bool finish_from_store(struct build *build, struct error *error)
{
    struct job *job = &build->job;

    if (!job_count(job, NULL, error))
        return false;
    measure_coverage(job);
    job->header.scattered = spread_is_crowded(&job->spread, PREFIXES);
    if (job->header.scattered &&
        (!store_scatter(&job->store, error) || !job_count(job, NULL, error)))
        return false;
    count_into_header(job);

    bool exact = job->header.kind == KEY_FOLDED || job->header.scattered;
    return choose_geometry(build, exact ? job->spread.entries : spread_capacity(&job->spread),
                           &job->header, error) &&
           job_write(job, NULL, error);
}

/* Chooses the geometry, and tells whether the backlog's prefixes below `end` suit it. */
static bool can_stream(struct build *build, uint32_t end, uint64_t entries)
{
    struct job *job = &build->job;

    return build->in_order && entries > 0 && !spread_is_crowded(&job->spread, end) &&
           size_filter(&job->options.sizing, entries, &job->header) &&
           entries / job->header.geometry.blocks <= SORTED_LOAD_MAX;
}

static bool write_backlog(struct build *build, uint64_t seal, struct error *error)
{
    struct job *job = &build->job;

    build->writer = (struct sorted_writer){.output = &job->output,
                                           .geometry = &job->header.geometry,
                                           .seal = seal,
                                           .threads = job->store.budget.threads};
    bool ok = output_reserve(&job->output, &job->header.geometry, error) &&
              sorted_begin(&build->writer, &build->backlog, error);
    backlog_close(&build->backlog);
    return ok;
}

static enum phase place_keys(struct build *build, struct error *error)
{
    struct job *job = &build->job;

    if (reader_totals(job->reader)->kept == 0) {
        error_set(error, "the input holds no entries, so %s is left as it was", job->options.path);
        return FAILED;
    }
    if (!build->in_order || !can_stream(build, PREFIXES, spread_capacity(&job->spread)))
        return move_backlog_to_store(build, 0, error) && finish_from_store(build, error) ? WRITTEN
                                                                                         : FAILED;
    count_into_header(job);
    measure_coverage(job);
    return write_backlog(build, header_seal(&job->header), error) &&
                   sorted_finish(&build->writer, error)
               ? WRITTEN
               : FAILED;
}

static enum read_status take_in_order(void *context, const struct batch *batch, struct error *error)
{
    struct build *build = context;
    bool may_follow =
        !build->disorder && (is_hashed(batch->chunk->plan.format) || batch->count == 0);
    size_t count = may_follow ? follow_order(build, batch) : SIZE_MAX;

    if (count == SIZE_MAX && !build->disorder)
        build->disorder = "the hashes stop being in order";
    else if (count != SIZE_MAX && !sorted_take(&build->writer, batch->worker, batch->keys, count))
        build->disorder = "the hashes are spread unevenly";
    build->is_taken[batch->worker] = !build->disorder;
    return build->disorder ? READ_PAUSED : job_watch_memory(&build->job, batch, error);
}

static bool write_taken(void *context, const struct batch *batch, struct error *error)
{
    struct build *build = context;

    return !build->is_taken[batch->worker] || sorted_write(&build->writer, batch->worker, error);
}

/* The geometry was fixed early. It stands if a build from the store would have chosen it too. */
static void confirm_estimate(struct build *build)
{
    uint64_t estimate = build->estimate;
    struct job *job = &build->job;
    bool crowded = spread_is_crowded(&job->spread, PREFIXES);
    uint32_t end = prefix_of(build->last) + 1;

    /* A pipe that merely ends early leaves blocks empty, and the others at their promised rate. */
    bool ends_early = !job->can_read_again && end < PREFIXES &&
                      !spread_is_crowded(&job->spread, end - 1) &&
                      job->spread.entries / end <= estimate / PREFIXES + 1;
    if ((crowded || spread_capacity(&job->spread) != estimate) && !ends_early)
        build->disorder = "the hashes are spread unevenly";
}

static enum phase start(struct build *build, struct error *error)
{
    struct job *job = &build->job;

    if (!choose_geometry(build, 1, &job->header, error) || !check_space(build, 1, 0, error) ||
        !job_start(job, job->header.geometry.block_bytes, error))
        return FAILED;
    if (build->in_order)
        backlog_open(&build->backlog, job->options.lists.temp_dir);
    /* Just before the first spill. */
    build->pause_at = store_capacity(&job->store) / 8 * 7;
    return COLLECTING;
}

static enum phase collect_keys(struct build *build, struct error *error)
{
    const struct consumer collector = {.context = build, .in_order = watch, .after = collect};
    enum read_status status = reader_run(build->job.reader, &collector, error);

    if (status != READ_PAUSED)
        return status == READ_DONE ? PLACING : FAILED;
    build->estimate = spread_estimate(&build->job.spread, prefix_of(build->last));
    if (can_stream(build, prefix_of(build->last), build->estimate))
        return STREAMING;
    build->pause_at = UINT64_MAX;
    return move_backlog_to_store(build, 0, error) && forecast_space(build, error) ? COLLECTING
                                                                                  : FAILED;
}

static enum phase stream_keys(struct build *build, struct error *error)
{
    const struct consumer streamer = {
        .context = build, .in_order = take_in_order, .after = write_taken};
    struct job *job = &build->job;
    bool damaged;

    notify(&job->options.lists.listener, NOTICE_STREAMING, .count = build->estimate,
           .total = file_bytes(&job->header.geometry));
    if (!write_backlog(build, DRAFT_SEAL, error) ||
        reader_run(job->reader, &streamer, error) == READ_FAILED)
        return FAILED;
    if (!build->disorder)
        confirm_estimate(build);
    if (build->disorder)
        return RESTARTING;
    count_into_header(job);
    measure_coverage(job);
    return sorted_finish(&build->writer, error) &&
                   reseal(&job->output, &job->header, build->writer.threads, &damaged, error)
               ? WRITTEN
               : FAILED;
}

static enum phase restart(struct build *build, struct error *error)
{
    if (!build->job.can_read_again) {
        error_set(error, "%s, and a pipe cannot be read again: repeat with --no-streaming",
                  build->disorder);
        return FAILED;
    }
    notify(&build->job.options.lists.listener, NOTICE_RESTARTING,
           .subject = build->job.options.inputs[0], .detail = build->disorder);
    build->in_order = false;
    sorted_close(&build->writer);
    if (ftruncate(build->job.output.fd, 0) == 0)
        return STARTING;
    error_set_errno(error, "%s: cannot write", build->job.options.path);
    return FAILED;
}

static bool go_through_phases(void *build, struct error *error)
{
    static step *const steps[] = {[STARTING] = start,
                                  [COLLECTING] = collect_keys,
                                  [STREAMING] = stream_keys,
                                  [PLACING] = place_keys,
                                  [RESTARTING] = restart};
    enum phase phase = STARTING;

    while (phase < WRITTEN)
        phase = steps[phase](build, error);
    return phase == WRITTEN;
}

bool build_filter(const struct job_options *options, struct header *header, struct error *error)
{
    struct build build = {
        .in_order = !options->no_streaming && !options->inputs[1] && options->sizing.tables == 0,
    };
    struct job *job = &build.job;
    bool ok = job_open(job, options, error) &&
              job_delegate(job, go_through_phases, &build, NULL, error) &&
              inspect_draft(job, NULL, error) && check_coverage(job, error) &&
              output_commit(&job->output, &job->header, error);

    *header = job->header;
    job_close(job);
    return ok;
}
