/* SPDX-License-Identifier: BSD-3-Clause */
/* Counting the distinct keys in a store. */
#include "builder/job.h"

#include "builder/bulk.h"
#include "util/memory.h"
#include "util/system.h"
#include "util/workers.h"

#include <stdlib.h>

enum { READ_AHEAD = 8 };

struct counter {
    struct key_spread spread;
    struct key *keys;
    uint32_t *table; /* open addressing: a key's place in `keys` plus one, or 0 */
    struct bulk bulk;
};

struct count {
    const struct store *store;
    const struct filter *known;
    size_t capacity; /* keys; the table has up to four times as many slots */
    struct counter *counters;
};

/* A bucket with too many distinct keys is counted in several passes, one part in each. */
struct part {
    uint32_t index, mask;
};

static uint64_t hash_of(struct key key)
{
    return (key.low ^ (key.high * UINT64_C(0x9E3779B97F4A7C15) >> 17) ^ key.high) *
           UINT64_C(0xD6E8FEB86659FD93);
}

/* Moves those of keys [count, end) that are new and in the part up to the first `count`. */
static size_t keep_new(struct counter *counter, unsigned bits, size_t count, size_t end,
                       struct part part)
{
    struct key *keys = counter->keys;
    uint32_t *table = counter->table;
    size_t mask = ((size_t)1 << bits) - 1;

    for (size_t i = count; i < end; i++) {
        struct key key = keys[i];
        size_t slot = (size_t)(hash_of(key) >> (64 - bits));

        if (i + READ_AHEAD < end)
            __builtin_prefetch(&table[hash_of(keys[i + READ_AHEAD]) >> (64 - bits)]);
        if (part.mask && (key_fingerprint(key) & part.mask) != part.index)
            continue;
        while (table[slot] && !key_equal(keys[table[slot] - 1], key))
            slot = (slot + 1) & mask;
        if (!table[slot]) {
            keys[count] = key;
            table[slot] = (uint32_t)++count;
        }
    }
    return count;
}

/* Gathers the part's distinct keys. Returns how many, or SIZE_MAX if they do not fit. */
static size_t gather(const struct count *count, struct counter *counter,
                     struct store_cursor *cursor, struct part part, struct error *error)
{
    size_t kept = 0, end = store_read(cursor, counter->keys, count->capacity, error);

    /* The emptier the table, the fewer mispredicted branches: at most half, mostly an eighth. */
    unsigned bits = 63 - (unsigned)__builtin_clzll(least_of(8 * end + 8, 4 * count->capacity));

    memset(counter->table, 0, sizeof(uint32_t) << bits);
    while (end > kept) {
        kept = keep_new(counter, bits, kept, end, part);
        if (kept > count->capacity - count->capacity / 8)
            return SIZE_MAX;
        end = kept + store_read(cursor, counter->keys + kept, count->capacity - kept, error);
    }
    return kept;
}

static bool count_bucket(void *context, unsigned worker, uint64_t bucket, struct error *error)
{
    const struct count *count = context;
    struct counter *counter = &count->counters[worker];
    struct part part = {.index = 0, .mask = 0};

    for (;;) {
        struct store_cursor cursor = {.store = count->store, .bucket = (uint32_t)bucket};
        size_t kept = gather(count, counter, &cursor, part, error);

        if (cursor.failed)
            return false;
        if (kept == SIZE_MAX) { /* halve the part, and begin with its first half */
            part.mask = part.mask * 2 + 1;
            continue;
        }
        if (count->known && !bulk_lookup(&counter->bulk, count->known, counter->keys, kept, error))
            return false;

        struct key_spread spread = counter->spread;
        for (size_t i = 0; i < kept; i++)
            if (!count->known || !counter->bulk.found[i])
                spread_add(&spread, counter->keys[i]);
        counter->spread = spread;

        /* Climb out of finished second halves, then cross over to the next second half. */
        for (; part.mask && part.index > part.mask / 2; part.mask /= 2)
            part.index &= part.mask / 2;
        if (!part.mask)
            return true;
        part.index += part.mask / 2 + 1;
    }
}

bool job_count(struct job *job, const struct filter *known, struct error *error)
{
    const struct store *store = &job->store;
    struct key_spread *spread = &job->spread;
    unsigned threads = store->budget.threads;
    size_t per_key = sizeof(struct key) + 4 * sizeof(uint32_t) + (known ? BULK_BYTES_PER_KEY : 0);
    struct count count = {.store = store,
                          .known = known,
                          .capacity = store->budget.work_bytes / per_key,
                          .counters = allocate(threads, sizeof(struct counter))};
    struct jobs jobs = {.count = store_buckets(store),
                        .run = count_bucket,
                        .context = &count,
                        .label = "counting",
                        .unit = "entries",
                        .units = reader_totals(job->reader)->kept};

    memset(spread->per_prefix, 0, PREFIXES * sizeof *spread->per_prefix);
    spread->entries = spread->identity = 0;
    for (unsigned i = 0; i < threads; i++)
        count.counters[i] = (struct counter){
            .spread = *spread, /* buckets share no prefix, so the threads can share the array */
            .keys = allocate_large(count.capacity * sizeof(struct key)),
            .table = allocate_large(count.capacity * 4 * sizeof(uint32_t)),
        };

    bool ok = run_jobs(&jobs, threads, error);
    for (unsigned i = 0; i < threads; i++) {
        spread->entries += count.counters[i].spread.entries;
        spread->identity += count.counters[i].spread.identity;
        free(count.counters[i].keys);
        free(count.counters[i].table);
        bulk_free(&count.counters[i].bulk);
    }
    free(count.counters);
    return ok;
}
