/* SPDX-License-Identifier: BSD-3-Clause */
#include "builder/store.h"

#include "filter/bytes.h"
#include "filter/place.h"
#include "util/confined/requests.h"
#include "util/memory.h"
#include "util/system.h"
#include "util/workers.h"

#include <stdlib.h>
#include <string.h>
#include <unistd.h>

enum {
    PAGE_KEYS = 64,
    BUCKET_BITS_MIN = 6,
    BUCKETS_MAX = 1 << 12,
    TRANSFER_KEYS = 1 << 14,
};

/*
 * In memory, a bucket is a chain of small pages. A spill is every bucket's start, as a number of
 * keys, and then the keys in bucket order.
 */
struct shelf {
    struct key *keys;
    uint32_t *next_page;
    uint32_t pages, used_pages;
    uint32_t first_page[BUCKETS_MAX], page_count[BUCKETS_MAX];
    /* Where each bucket's next key goes. A multiple of PAGE_KEYS means "no room". */
    uint32_t slot[BUCKETS_MAX];
    int fd;
    uint64_t file_size, *spills;
    size_t spill_count;
};

void store_open(struct store *store, struct budget budget, const char *temp_dir)
{
    uint32_t pages = (uint32_t)(budget.store_bytes / (PAGE_KEYS * sizeof(struct key) + 4));

    *store = (struct store){.budget = budget,
                            .temp_dir = temp_dir,
                            .bucket_bits = BUCKET_BITS_MIN,
                            .shelves = allocate(budget.threads, sizeof(struct shelf))};
    /* Each bucket wastes half a page, and should spill in pieces of a fair size. */
    while (store_buckets(store) < BUCKETS_MAX && store_buckets(store) * 16 <= pages)
        store->bucket_bits++;
    for (unsigned i = 0; i < budget.threads; i++)
        store->shelves[i] = (struct shelf){
            .keys = allocate_large((size_t)pages * PAGE_KEYS * sizeof(struct key)),
            .next_page = reallocate(NULL, pages, sizeof(uint32_t)),
            .pages = pages,
            .fd = -1,
        };
}

uint64_t store_capacity(const struct store *store)
{
    return (uint64_t)store->budget.threads * store->shelves[0].pages * PAGE_KEYS;
}

static uint32_t keys_in_memory(const struct shelf *shelf, uint32_t bucket)
{
    return shelf->page_count[bucket] * PAGE_KEYS - (0 - shelf->slot[bucket]) % PAGE_KEYS;
}

static size_t index_bytes(const struct store *store)
{
    return (store_buckets(store) + 1) * sizeof(uint32_t);
}

/* Copies `count` keys from a chain, starting at slot `*next`. */
static void copy_chain(const struct shelf *shelf, uint64_t *next, struct key *keys, size_t count)
{
    while (count > 0) {
        size_t size = (size_t)least_of(count, PAGE_KEYS - *next % PAGE_KEYS);
        uint64_t following = (uint64_t)shelf->next_page[*next / PAGE_KEYS] * PAGE_KEYS;

        for (size_t line = 0; line < PAGE_KEYS; line += 4)
            __builtin_prefetch(&shelf->keys[following + line]);
        memcpy(keys, &shelf->keys[*next], size * sizeof *keys);
        keys += size;
        count -= size;
        *next = (*next + size) % PAGE_KEYS == 0 ? following : *next + size;
    }
}

static bool append(struct shelf *shelf, const void *bytes, size_t size)
{
    shelf->file_size += size;
    return write_at(shelf->fd, bytes, size, shelf->file_size - size);
}

static bool write_keys(const struct store *store, struct shelf *shelf)
{
    struct key *buffer AUTO_FREE = reallocate(NULL, TRANSFER_KEYS, sizeof *buffer);
    size_t used = 0;
    bool ok = true;

    for (uint32_t bucket = 0; ok && bucket < store_buckets(store); bucket++) {
        uint64_t next = (uint64_t)shelf->first_page[bucket] * PAGE_KEYS;

        for (size_t left = keys_in_memory(shelf, bucket); ok && left > 0;) {
            size_t count = (size_t)least_of(left, TRANSFER_KEYS - used);

            copy_chain(shelf, &next, buffer + used, count);
            left -= count;
            used = (used + count) % TRANSFER_KEYS;
            ok = used > 0 || append(shelf, buffer, TRANSFER_KEYS * sizeof *buffer);
        }
    }
    return ok && append(shelf, buffer, used * sizeof *buffer);
}

static bool spill(const struct store *store, struct shelf *shelf, struct error *error)
{
    uint32_t *starts AUTO_FREE = allocate(1, index_bytes(store));

    for (uint32_t bucket = 0; bucket < store_buckets(store); bucket++)
        starts[bucket + 1] = starts[bucket] + keys_in_memory(shelf, bucket);
    shelf->spills = reallocate(shelf->spills, shelf->spill_count + 1, sizeof *shelf->spills);
    shelf->spills[shelf->spill_count++] = shelf->file_size;
    if (shelf->fd < 0)
        shelf->fd = open_scratch(store->temp_dir);

    bool ok =
        shelf->fd >= 0 && append(shelf, starts, index_bytes(store)) && write_keys(store, shelf);
    if (!ok)
        error_set_errno(error, "%s: cannot write a spill file (--temp-dir moves them)",
                        store->temp_dir);
    shelf->used_pages = 0;
    memset(shelf->page_count, 0, store_buckets(store) * sizeof(uint32_t));
    memset(shelf->slot, 0, store_buckets(store) * sizeof(uint32_t));
    return ok;
}

static void add_page(struct shelf *shelf, size_t bucket)
{
    uint32_t page = shelf->used_pages++;

    if (shelf->page_count[bucket]++ == 0)
        shelf->first_page[bucket] = page;
    else
        shelf->next_page[shelf->slot[bucket] / PAGE_KEYS - 1] = page;
    shelf->next_page[page] = page;
    shelf->slot[bucket] = page * PAGE_KEYS;
}

bool store_add(struct store *store, unsigned worker, const struct key *keys, size_t count,
               struct error *error)
{
    struct shelf *shelf = &store->shelves[worker];
    unsigned shift = 64 - store->bucket_bits;

    for (size_t i = 0; i < count; i++) {
        size_t bucket = (size_t)(keys[i].high >> shift);

        if (i + 16 < count)
            __builtin_prefetch(&shelf->keys[shelf->slot[keys[i + 16].high >> shift]], 1);
        if (shelf->slot[bucket] % PAGE_KEYS == 0) {
            if (store->stops_growing && shelf->spill_count == 0 &&
                shelf->used_pages >= store_buckets(store))
                shelf->pages = shelf->used_pages;
            if (shelf->used_pages == shelf->pages && !spill(store, shelf, error))
                return false;
            add_page(shelf, bucket);
        }
        shelf->keys[shelf->slot[bucket]++] = keys[i];
    }
    return true;
}

/* Moves on to the next part that holds keys of the bucket. `part` is then one past it. */
static bool next_part(struct store_cursor *cursor)
{
    const struct store *store = cursor->store;

    while (cursor->left == 0) {
        if (cursor->part > store->shelves[cursor->shelf].spill_count) {
            if (cursor->shelf + 1 == store->budget.threads)
                return false;
            cursor->shelf++;
            cursor->part = 0;
        }

        const struct shelf *shelf = &store->shelves[cursor->shelf];
        uint32_t bounds[2];
        if (cursor->part++ == shelf->spill_count) {
            cursor->next = (uint64_t)shelf->first_page[cursor->bucket] * PAGE_KEYS;
            cursor->left = keys_in_memory(shelf, cursor->bucket);
            continue;
        }
        uint64_t start = shelf->spills[cursor->part - 1];
        cursor->failed =
            !read_at(shelf->fd, bounds, sizeof bounds, start + cursor->bucket * sizeof(uint32_t));
        if (cursor->failed)
            return false;
        cursor->next = start + index_bytes(store) + (uint64_t)bounds[0] * sizeof(struct key);
        cursor->left = bounds[1] - bounds[0];
    }
    return true;
}

size_t store_read(struct store_cursor *cursor, struct key *keys, size_t capacity,
                  struct error *error)
{
    size_t done = 0;

    while (done < capacity && !cursor->failed && next_part(cursor)) {
        const struct shelf *shelf = &cursor->store->shelves[cursor->shelf];
        size_t count = (size_t)least_of(capacity - done, cursor->left);

        if (cursor->part > shelf->spill_count) {
            copy_chain(shelf, &cursor->next, keys + done, count);
        } else {
            cursor->failed = !read_at(shelf->fd, keys + done, count * sizeof *keys, cursor->next);
            cursor->next += count * sizeof *keys;
        }
        cursor->left -= count;
        done += count;
    }
    if (cursor->failed)
        error_set_errno(error, "%s: cannot read a spill file", cursor->store->temp_dir);
    return cursor->failed ? 0 : done;
}

struct scattering {
    const struct store *from;
    struct store *to;
};

static bool scatter_bucket(void *context, unsigned worker, uint64_t bucket, struct error *error)
{
    const struct scattering *scattering = context;
    struct store_cursor cursor = {.store = scattering->from, .bucket = (uint32_t)bucket};
    struct key keys[1024];

    for (size_t count; (count = store_read(&cursor, keys, COUNT_OF(keys), error));) {
        for (size_t i = 0; i < count; i++)
            keys[i] = key_scatter(keys[i]);
        if (!store_add(scattering->to, worker, keys, count, error))
            return false;
    }
    return !cursor.failed;
}

bool store_scatter(struct store *store, struct error *error)
{
    struct store old = *store;

    /* The old keys go to disk, so that the new ones can have the memory. */
    for (unsigned i = 0; i < old.budget.threads; i++) {
        struct shelf *shelf = &old.shelves[i];
        if (shelf->used_pages > 0 && !spill(&old, shelf, error))
            return false;
        free(shelf->keys);
        shelf->keys = NULL;
    }
    store_open(store, old.budget, old.temp_dir);

    struct jobs jobs = {.count = store_buckets(&old),
                        .run = scatter_bucket,
                        .context = &(struct scattering){.from = &old, .to = store},
                        .label = "spreading",
                        .unit = "buckets",
                        .units = store_buckets(&old)};
    bool ok = run_jobs(&jobs, old.budget.threads, error);
    store_close(&old);
    return ok;
}

void store_close(struct store *store)
{
    for (unsigned i = 0; store->shelves && i < store->budget.threads; i++) {
        struct shelf *shelf = &store->shelves[i];

        if (shelf->fd >= 0)
            close(shelf->fd);
        free(shelf->keys);
        free(shelf->next_page);
        free(shelf->spills);
    }
    free(store->shelves);
    store->shelves = NULL;
}
