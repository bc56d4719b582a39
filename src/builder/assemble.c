/* SPDX-License-Identifier: BSD-3-Clause */
/* Turning a store's keys into blocks of the output, on several threads. */
#include "builder/job.h"

#include "filter/place.h"
#include "util/memory.h"
#include "util/system.h"
#include "util/workers.h"

#include <stdlib.h>
#include <string.h>
#include <unistd.h>

enum { BATCH_KEYS_MAX = 1 << 20, GROUPS = 2048 };

/* A compact block is made from all its keys at once, so their hashes are gathered first. */
struct bin {
    uint64_t *hashes;
    size_t count, capacity; /* a count above HASHES_MAX stands for "too many" */
};

struct workbench {
    uint8_t *bytes;
    struct key *keys, *grouped;
    struct bin *bins; /* for a compact filter: one for each block of the window */
    struct block_maker maker;
};

struct plan {
    const struct job *job;
    const struct filter *base; /* the blocks start as its blocks; or NULL */
    uint64_t seal;
    uint64_t step; /* blocks in a job */
    size_t batch_keys, bin_keys;
    struct workbench *benches;
};

/*
 * Brings each block's keys together, and drops those outside the window: a bucket at either end of
 * it also holds keys of its neighbours. Returns how many are left.
 */
static size_t group(const struct block_window *window, uint64_t lowest_block,
                    const struct key *keys, size_t count, struct key *grouped)
{
    const struct geometry geometry = *window->geometry;
    uint64_t first = most_of(window->first, lowest_block),
             span = window->first + window->count - first;
    uint32_t next[GROUPS + 1] = {0};

    for (size_t i = 0; i < count; i++) {
        uint64_t block = block_of(&geometry, keys[i]) - first;
        next[block % GROUPS + 1] += block < span;
    }
    for (size_t i = 1; i <= GROUPS; i++)
        next[i] += next[i - 1];
    for (size_t i = 0; i < count; i++) {
        uint64_t block = block_of(&geometry, keys[i]) - first;
        if (block < span)
            grouped[next[block % GROUPS]++] = keys[i];
    }
    return next[GROUPS];
}

/* Repeats must take no memory, however many there are. */
static void make_room(struct bin *bin, size_t least, struct block_maker *maker)
{
    bin->count = distinct_hashes(maker, bin->hashes, bin->count);
    if (bin->count > RIBBON_KEYS_MAX) {
        bin->count = HASHES_MAX + 1;
    } else if (bin->count >= bin->capacity - bin->capacity / 8) {
        bin->capacity =
            (size_t)least_of(most_of(bin->capacity + bin->capacity / 2, least), HASHES_MAX);
        bin->hashes = reallocate(bin->hashes, bin->capacity, sizeof *bin->hashes);
    }
}

static void sort_into_bins(const struct plan *plan, struct workbench *bench,
                           const struct block_window *window, size_t count)
{
    for (size_t i = 0; i < count; i++) {
        uint64_t block = block_of(window->geometry, bench->keys[i]) - window->first;

        if (block >= window->count)
            continue;

        struct bin *bin = &bench->bins[block];
        if (bin->count == bin->capacity)
            make_room(bin, plan->bin_keys, &bench->maker);
        if (bin->count < bin->capacity)
            bin->hashes[bin->count++] = position_seed(bench->keys[i]);
    }
}

static bool insert_buckets(const struct plan *plan, struct workbench *bench,
                           const struct block_window *window, struct error *error)
{
    const struct store *store = &plan->job->store;
    uint64_t buckets = store_buckets(store), blocks = window->geometry->blocks;
    uint64_t first = window->first * buckets / blocks;
    uint64_t last = least_of((window->first + window->count) * buckets / blocks, buckets - 1);

    for (uint64_t bucket = first; bucket <= last; bucket++) {
        struct store_cursor cursor = {.store = store, .bucket = (uint32_t)bucket};

        for (size_t count; (count = store_read(&cursor, bench->keys, plan->batch_keys, error));) {
            if (window->geometry->compact) {
                sort_into_bins(plan, bench, window, count);
            } else {
                count =
                    group(window, bucket * blocks / buckets, bench->keys, count, bench->grouped);
                window_insert(window, bench->grouped, count);
            }
        }
        if (cursor.failed)
            return false;
    }
    return true;
}

static bool assemble_window(void *context, unsigned worker, uint64_t index, struct error *error)
{
    const struct plan *plan = context;
    const struct output *output = &plan->job->output;
    struct workbench *bench = &plan->benches[worker];
    struct block_window window =
        window_at(&plan->job->header.geometry, index, plan->step, bench->bytes);

    if (!plan->base)
        memset(window.bytes, 0, window_size(&window));
    if ((plan->base && !window_read(&window, plan->base, error)) ||
        !insert_buckets(plan, bench, &window, error))
        return false;
    for (uint64_t i = 0; window.geometry->compact && i < window.count; i++) {
        solve_page(&bench->maker, bench->bins[i].hashes, bench->bins[i].count,
                   block_at(&window, window.first + i));
        bench->bins[i].count = 0;
    }
    window_seal(&window, plan->seal);
    if (!output_write(output, &window, true, error))
        return false;
    /* Only a sync empties the disk's own cache. One while others compute shortens the last. */
    return index == 0 || index != window.geometry->blocks / most_of(plan->step, 1) * 3 / 4 ||
           fdatasync(output->fd) == 0 || fail_errno(error, "%s: cannot write", output->path);
}

static struct plan make_plan(const struct job *job, const struct filter *base)
{
    const struct geometry *geometry = &job->header.geometry;
    size_t work_bytes = job->store.budget.work_bytes;
    uint64_t load = job->spread.entries / geometry->blocks;
    struct plan plan = {
        .job = job,
        .base = base,
        .seal = header_seal(&job->header),
        .batch_keys = (size_t)least_of(work_bytes / 4 / sizeof(struct key), BATCH_KEYS_MAX),
        .bin_keys = (size_t)least_of(load + load / 3 + 64, HASHES_MAX),
    };
    /* Windows of many buckets, since the buckets at their ends are read twice. */
    uint64_t wanted = most_of(32 * file_bytes(geometry) / store_buckets(&job->store), MIB);
    uint64_t room = work_bytes / 2;

    if (geometry->compact)
        room = room / (PAGE_BYTES + plan.bin_keys * sizeof(uint64_t)) * PAGE_BYTES;
    plan.step = blocks_in(geometry, least_of(wanted, room));
    return plan;
}

bool job_write(struct job *job, const struct filter *base, struct error *error)
{
    const struct geometry *geometry = &job->header.geometry;
    struct plan plan = make_plan(job, base);
    struct jobs jobs = {.count = (geometry->blocks + plan.step - 1) / plan.step,
                        .run = assemble_window,
                        .context = &plan,
                        .label = "writing",
                        .unit = "blocks",
                        .units = geometry->blocks};
    unsigned threads = (unsigned)least_of(job->store.budget.threads, jobs.count);

    if (!output_reserve(&job->output, geometry, error))
        return false;
    plan.benches = allocate(threads, sizeof *plan.benches);
    for (unsigned i = 0; i < threads; i++)
        plan.benches[i] =
            (struct workbench){.bytes = allocate_large((size_t)(plan.step * geometry->block_bytes)),
                               .keys = allocate_large(plan.batch_keys * sizeof(struct key)),
                               .grouped = allocate_large(plan.batch_keys * sizeof(struct key)),
                               .bins = allocate((size_t)plan.step, sizeof(struct bin))};

    bool ok = run_jobs(&jobs, threads, error);
    for (struct workbench *bench = plan.benches; bench < plan.benches + threads; bench++) {
        for (uint64_t i = 0; i < plan.step; i++)
            free(bench->bins[i].hashes);
        free(bench->bins);
        free(bench->bytes);
        free(bench->keys);
        free(bench->grouped);
        block_maker_free(&bench->maker);
    }
    free(plan.benches);
    return ok;
}
