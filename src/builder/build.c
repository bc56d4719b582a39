/*
 * Making a new filter. Keys are collected in a store, counted, and then placed. A large dump that
 * arrives in order is instead sized from its first keys and streamed into the file.
 */
#include "builder/assemble.h"
#include "builder/distinct.h"
#include "builder/job.h"
#include "builder/sequential.h"
#include "lists/source.h"
#include "util/system.h"

#include <math.h>
#include <stdlib.h>

struct build {
    struct job job;
    uint64_t pause_at; /* keys read */
    double share;      /* of the input at that point, or negative */
    bool may_stream;   /* true only while every key has come in order */
    uint64_t in_order; /* how many distinct keys that is */
    struct key last;
    struct sequential writer;
    struct block_window *parts; /* while streaming: each thread's batch as blocks */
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

/* Drops repeats from a batch that goes on in order. Returns its new size, or SIZE_MAX. */
static size_t follow_order(struct build *build, const struct batch *batch)
{
    struct key last = build->last;
    size_t kept = 0;

    for (size_t i = 0; i < batch->count; i++) {
        if (key_less(batch->keys[i], last))
            return SIZE_MAX;
        if (!key_equal(batch->keys[i], last) || build->in_order + kept == 0)
            batch->keys[kept++] = last = batch->keys[i];
    }
    build->last = last;
    build->in_order += kept;
    return kept;
}

static bool can_begin_streaming(const struct build *build)
{
    /* One prefix more than the sample, so that the sample's last prefix is complete. */
    return build->may_stream && build->in_order > SAMPLE_KEYS + least_of(SAMPLE_KEYS, UINT16_MAX);
}

static enum read_status watch(void *context, const struct batch *batch, struct error *error)
{
    struct build *build = context;

    (void)error;
    /* This leaves stale copies behind the distinct keys, which the store does not mind. */
    if (build->may_stream && batch->count > 0)
        build->may_stream =
            is_hashed(batch->chunk->form.format) && follow_order(build, batch) != SIZE_MAX;
    build->share = batch->chunk->share;

    bool full = reader_totals(build->job.reader)->kept >= build->pause_at;
    return full && (!build->may_stream || can_begin_streaming(build)) ? READ_PAUSED : READ_GOES_ON;
}

static bool collect(void *context, const struct batch *batch, struct error *error)
{
    struct build *build = context;

    return store_add(&build->job.store, batch->worker, batch->keys, batch->count, error);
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

    if (reader_totals(job->reader)->kept == 0)
        return fail(error, "the input holds no entries, so %s is left as it was",
                    job->options.path);
    job->store.rising = build->in_order == reader_totals(job->reader)->kept && build->may_stream;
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

static bool give_up_streaming(struct build *build, const char *why, struct error *error)
{
    const char *input = build->job.options.inputs[0];

    build->must_restart = source_size(input, false) > 0;
    if (build->must_restart)
        note("%s: %s; starting again, with spill files", input, why);
    return fail(error, "%s, and a pipe cannot be read again: repeat with --no-streaming", why);
}

/* A chunk of a dump fills a few blocks. One that spans more than this is left to stream(). */
enum { PART_BLOCKS = 64 };

static bool set_bits(void *context, const struct batch *batch, struct error *error)
{
    struct build *build = context;
    struct block_window *part = &build->parts[batch->worker];

    (void)error;
    part->count = 0;
    if (batch->count == 0)
        return true;
    part->first = block_of(part->geometry, batch->keys[0]);

    uint64_t beyond = block_of(part->geometry, batch->keys[batch->count - 1]) - part->first;
    if (beyond < PART_BLOCKS) {
        part->count = beyond + 1;
        memset(part->bytes, 0, window_size(part));
        window_insert(part, batch->keys, batch->count, build->writer.portable);
    }
    return true;
}

static enum read_status stream(void *context, const struct batch *batch, struct error *error)
{
    struct build *build = context;
    struct census census = build->job.census;
    size_t count = follow_order(build, batch);

    if (count == SIZE_MAX) {
        give_up_streaming(build, "the hashes stop being in order", error);
        return READ_FAILED;
    }
    for (size_t i = 0; i < count; i++)
        census_add(&census, batch->keys[i]);
    build->job.census = census;

    const struct block_window *part = &build->parts[batch->worker];
    bool ok = part->count > 0 ? sequential_merge(&build->writer, part, error)
                              : sequential_add(&build->writer, batch->keys, count, error);
    return ok ? READ_GOES_ON : READ_FAILED;
}

static bool stream_the_rest(struct build *build, struct error *error)
{
    struct job *job = &build->job;
    unsigned threads = job->store.budget.threads;

    build->parts = allocate(threads, sizeof *build->parts);
    for (unsigned i = 0; i < threads; i++)
        build->parts[i] = (struct block_window){&job->header.geometry,
                                                .bytes = allocate(PART_BLOCKS, PAGE_BYTES)};

    enum read_status status =
        reader_run(job->reader, &(struct consumer){build, set_bits, stream, NULL}, error);
    for (unsigned i = 0; i < threads; i++)
        free(build->parts[i].bytes);
    free(build->parts);
    return status == READ_DONE;
}

/* The geometry was fixed early. It stands if a build from the store would have chosen it too. */
static bool confirm_estimate(struct build *build, uint64_t estimate, struct error *error)
{
    struct job *job = &build->job;
    bool crowded = census_is_crowded(&job->census, PREFIXES);
    uint32_t end = prefix_of(build->last) + 1;

    /* A pipe that merely ends early leaves blocks empty, and the others at their promised rate. */
    bool ends_early = source_size(job->options.inputs[0], false) == 0 && end < PREFIXES &&
                      !census_is_crowded(&job->census, end - 1) &&
                      job->census.entries / end <= estimate / PREFIXES + 1;
    if ((crowded || census_capacity(&job->census) != estimate) && !ends_early)
        return give_up_streaming(build, "the hashes are spread unevenly", error);
    warn_if_partial(job, crowded);
    return true;
}

static bool finish_by_streaming(struct build *build, struct error *error)
{
    struct job *job = &build->job;
    const struct geometry *geometry = &job->header.geometry;
    uint64_t estimate = census_estimate(&job->census, prefix_of(build->last));
    bool damaged;

    if (!choose_geometry(build, estimate, &job->header, error))
        return false;
    note("the hashes are in order: streaming about %s of them into a filter of %s",
         WITH_COMMAS(estimate), BYTES(file_bytes(geometry)));

    uint64_t block = block_of(geometry, build->last);
    struct assembly head = {&job->store,
                            geometry,
                            block + 1,
                            DRAFT_SEAL,
                            NULL,
                            &job->output,
                            job->options.lists.portable};
    if (!output_begin(&job->output, error) || !output_reserve(&job->output, geometry, error) ||
        !assemble(&head, error))
        return false;
    store_close(&job->store);
    sequential_open(&build->writer, &job->output, geometry);
    build->writer.portable = job->options.lists.portable;
    if (!sequential_resume(&build->writer, block, error) || !stream_the_rest(build, error) ||
        !confirm_estimate(build, estimate, error))
        return false;
    count_into_header(job);
    return sequential_finish(&build->writer, error) &&
           sequential_reseal(&build->writer, &job->header, &damaged, error);
}

static bool read_and_write(struct build *build, struct error *error)
{
    const struct consumer collector = {build, .in_order = watch, .after = collect};
    struct job *job = &build->job;
    enum read_status status;

    if (!choose_geometry(build, 1, &job->header, error) || !check_space(build, 1, 0, error) ||
        !job_start(job, job->header.geometry.block_bytes, error))
        return false;
    /* Just before the first spill. */
    build->pause_at = store_capacity(&job->store) / 8 * 7;
    while ((status = reader_run(job->reader, &collector, error)) == READ_PAUSED) {
        if (can_begin_streaming(build)) {
            if (!take_census(job, error))
                return false;
            if (!census_is_crowded(&job->census, prefix_of(build->last)) &&
                census_estimate(&job->census, prefix_of(build->last)) > 0)
                return finish_by_streaming(build, error);
        }
        build->may_stream = false;
        build->pause_at = UINT64_MAX;
        if (!forecast_space(build, error))
            return false;
    }
    return status == READ_DONE && finish_from_store(build, error);
}

bool build_filter(const struct job_options *options, struct header *header, struct error *error)
{
    struct build build = {
        .may_stream = !options->no_streaming && !options->inputs[1] && options->sizing.tables == 0,
    };
    bool ok = job_open(&build.job, options, error) && read_and_write(&build, error);

    if (build.must_restart) {
        error->text[0] = '\0';
        build.may_stream = false;
        ok = output_begin(&build.job.output, error) && read_and_write(&build, error);
    }
    ok = ok && job_commit(&build.job, error);
    *header = build.job.header;
    sequential_close(&build.writer);
    job_close(&build.job);
    return ok;
}
