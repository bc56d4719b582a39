/* SPDX-License-Identifier: BSD-3-Clause */
#include "builder/store.h"

/* Libraries, the spread of prefixes, a directory's names and a backlog's first keys. */
#define FIXED_BYTES (18 * MIB)
/* A chunk of text with its keys, a stack and a spill buffer. */
#define THREAD_BYTES (2 * MIB)
#define SHARE_MIN (6 * MIB)
#define SHARE_MAX (1024 * MIB)
#define WORK_MAX (48 * MIB)

struct budget plan_budget(uint64_t memory, uint64_t reserved, unsigned threads)
{
    if (memory < FIXED_BYTES + SHARE_MIN + reserved)
        return (struct budget){0};
    memory = least_of(memory - FIXED_BYTES - reserved, SIZE_MAX / 4);
    threads = (unsigned)least_of(threads, memory / SHARE_MIN);

    uint64_t share = least_of(memory / threads, SHARE_MAX) - THREAD_BYTES;
    uint64_t work = least_of(share / 3, WORK_MAX);
    /* A huge page that is only begun counts in full. */
    uint64_t slack = least_of(share / 8, 6 * MIB);
    return (struct budget){.threads = threads,
                           .store_bytes = (size_t)(share - work - slack),
                           .work_bytes = (size_t)work};
}
