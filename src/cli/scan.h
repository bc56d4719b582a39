/* SPDX-License-Identifier: BSD-3-Clause */
/* Looking up every entry of some inputs in a filter, for `query` and `verify`. */
#ifndef BLOOMPW_CLI_SCAN_H
#define BLOOMPW_CLI_SCAN_H

#include "builder/job.h"

struct scan {
    const struct filter *filter;
    const struct filter *private_filter; /* optional: the same, for an input's first few lines */
    struct job_options options;          /* inputs, lists and threads */
    bool wants_lines;
    /* Gets the batches in order. `found` has an answer for each key. */
    void (*take)(void *context, const struct batch *batch, const bool *found);
    void *context;
    struct bulk *bulks; /* scan_inputs() keeps one here for each thread */
};

bool scan_inputs(struct scan *scan, struct error *error);

#endif
