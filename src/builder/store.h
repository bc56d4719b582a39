/* SPDX-License-Identifier: BSD-3-Clause */
/*
 * Keys in buckets by their leading bits, in memory and then in unlinked files. Each thread fills a
 * shelf of its own, so adding takes no lock. Reading begins when adding has stopped.
 */
#ifndef BLOOMPW_BUILDER_STORE_H
#define BLOOMPW_BUILDER_STORE_H

#include "filter/key.h"
#include "util/report.h"
#include "util/units.h"

#include <stdatomic.h>
#include <stddef.h>

#define MEMORY_DEFAULT (512 * MIB)
#define MEMORY_MIN (24 * MIB)

/* Each thread's part of --memory. */
struct budget {
    unsigned threads;   /* fewer than asked for, if the memory would not go round */
    size_t store_bytes; /* for keys waiting to be counted and placed */
    size_t work_bytes;  /* for counting or placing one bucket of them */
};

/* Sets `reserved` bytes aside first. Leaves `threads` 0 if too little remains. */
struct budget plan_budget(uint64_t memory, uint64_t reserved, unsigned threads);

struct store {
    struct budget budget;
    const char *temp_dir;
    unsigned bucket_bits;
    struct shelf *shelves;
    atomic_bool stops_growing;
};

void store_open(struct store *store, struct budget budget, const char *temp_dir);

bool store_add(struct store *store, unsigned worker, const struct key *keys, size_t count,
               struct error *error);

/* From now on it spills rather than take more memory. Any thread may call this at any time. */
static inline void store_stop_growing(struct store *store)
{
    store->stops_growing = true;
}

/* Puts every key through key_scatter(). */
bool store_scatter(struct store *store, struct error *error);

/* About how many keys fit before the first spill. */
uint64_t store_capacity(const struct store *store);

/* Safe on a closed store. */
void store_close(struct store *store);

static inline uint32_t store_buckets(const struct store *store)
{
    return UINT32_C(1) << store->bucket_bits;
}

/* Set `store` and `bucket`, and zero the rest. */
struct store_cursor {
    const struct store *store;
    uint32_t bucket;
    bool failed;
    unsigned shelf;
    size_t part;         /* the shelf's spills, then its memory */
    uint64_t next, left; /* within the part */
};

/* The bucket's next keys: `capacity` of them, or fewer at its end or after a failure. */
size_t store_read(struct store_cursor *cursor, struct key *keys, size_t capacity,
                  struct error *error);

#endif
