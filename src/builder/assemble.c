#include "builder/assemble.h"

#include "filter/place.h"
#include "util/system.h"
#include "util/workers.h"

#include <stdlib.h>
#include <string.h>
#include <unistd.h>

enum { BATCH_KEYS_MAX = 1 << 20, GROUPS = 2048 };

struct workbench {
    uint8_t *bytes;
    struct key *keys, *grouped;
};

struct plan {
    const struct assembly *assembly;
    uint64_t step; /* blocks in a job */
    size_t batch_keys;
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

static bool insert_buckets(const struct plan *plan, const struct workbench *bench,
                           const struct block_window *window, struct error *error)
{
    const struct store *store = plan->assembly->store;
    uint64_t buckets = store_buckets(store), blocks = window->geometry->blocks;
    uint64_t first = window->first * buckets / blocks;
    uint64_t last = least_of((window->first + window->count) * buckets / blocks, buckets - 1);

    for (uint64_t bucket = first; bucket <= last; bucket++) {
        struct store_cursor cursor = {.store = store, .bucket = (uint32_t)bucket};

        for (size_t count; (count = store_read(&cursor, bench->keys, plan->batch_keys, error));) {
            const struct key *keys = store->rising ? bench->keys : bench->grouped;
            if (!store->rising)
                count =
                    group(window, bucket * blocks / buckets, bench->keys, count, bench->grouped);
            window_insert(window, keys, count, plan->assembly->portable);
        }
        if (cursor.failed)
            return false;
    }
    return true;
}

static bool assemble_window(void *context, unsigned worker, uint64_t job, struct error *error)
{
    const struct plan *plan = context;
    const struct assembly *assembly = plan->assembly;
    const struct workbench *bench = &plan->benches[worker];
    uint64_t first = job * plan->step;
    struct block_window window = {assembly->geometry, first,
                                  least_of(plan->step, assembly->blocks - first), bench->bytes};

    if (!assembly->base)
        memset(window.bytes, 0, window_size(&window));
    else if (!window_read(&window, assembly->base, error))
        return false;
    if (!insert_buckets(plan, bench, &window, error))
        return false;
    window_seal(&window, assembly->seal);
    if (!output_write(assembly->output, &window, error))
        return false;
    output_start_sync(assembly->output, &window);
    /* Only a sync empties the disk's own cache. One while others compute shortens the last. */
    return job == 0 || job != assembly->blocks / plan->step * 3 / 4 ||
           fdatasync(assembly->output->fd) == 0 ||
           fail_errno(error, "%s: cannot write", assembly->output->path);
}

bool assemble(const struct assembly *assembly, struct error *error)
{
    const struct budget *budget = &assembly->store->budget;
    const struct geometry *geometry = assembly->geometry;
    /* Windows of many buckets, since the buckets at their ends are read twice. */
    uint64_t wanted = most_of(32 * file_bytes(geometry) / store_buckets(assembly->store), MIB);
    struct plan plan = {
        assembly, blocks_in(geometry, least_of(wanted, budget->work_bytes / 2)),
        (size_t)least_of(budget->work_bytes / 4 / sizeof(struct key), BATCH_KEYS_MAX), NULL};
    struct jobs jobs = {(assembly->blocks + plan.step - 1) / plan.step,
                        assemble_window,
                        &plan,
                        "writing",
                        "blocks",
                        assembly->blocks};
    unsigned threads = (unsigned)least_of(budget->threads, jobs.count);

    plan.benches = allocate(threads, sizeof *plan.benches);
    for (unsigned i = 0; i < threads; i++)
        plan.benches[i] =
            (struct workbench){allocate_large((size_t)(plan.step * geometry->block_bytes)),
                               allocate_large(plan.batch_keys * sizeof(struct key)),
                               allocate_large(plan.batch_keys * sizeof(struct key))};

    bool ok = run_jobs(&jobs, threads, error);
    for (unsigned i = 0; i < threads; i++) {
        free(plan.benches[i].bytes);
        free(plan.benches[i].keys);
        free(plan.benches[i].grouped);
    }
    free(plan.benches);
    return ok;
}
