/* SPDX-License-Identifier: BSD-3-Clause */
/* How --memory is shared out. */
#ifndef BLOOMPW_BUILDER_BUDGET_H
#define BLOOMPW_BUILDER_BUDGET_H

#include "util/units.h"

#include <stddef.h>

#define MEMORY_DEFAULT (512 * MIB)
#define MEMORY_MIN (24 * MIB)

/* Each thread's part. */
struct budget {
    unsigned threads;   /* fewer than asked for, if the memory would not go round */
    size_t store_bytes; /* for keys waiting to be counted and placed */
    size_t work_bytes;  /* for counting or placing one bucket of them */
};

/* Sets `reserved` bytes aside first. Leaves `threads` 0 if too little remains. */
struct budget plan_budget(uint64_t memory, uint64_t reserved, unsigned threads);

#endif
