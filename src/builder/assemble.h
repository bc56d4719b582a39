/* SPDX-License-Identifier: BSD-3-Clause */
/* Turning a store's keys into blocks of the output, on several threads. */
#ifndef BLOOMPW_BUILDER_ASSEMBLE_H
#define BLOOMPW_BUILDER_ASSEMBLE_H

#include "builder/output.h"
#include "builder/store.h"

struct assembly {
    const struct store *store;
    const struct geometry *geometry;
    uint64_t seal;             /* for their checksums */
    const struct filter *base; /* start from this filter's blocks, not from empty ones */
    const struct output *output;
    bool portable;
    uint64_t entries; /* distinct ones, to foresee the memory */
};

bool assemble(const struct assembly *assembly, struct error *error);

#endif
