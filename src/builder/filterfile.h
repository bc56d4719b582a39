/* SPDX-License-Identifier: BSD-3-Clause */
/* Opening a filter by name for the tool, which needs no trust in it. */
#ifndef BLOOMPW_BUILDER_FILTERFILE_H
#define BLOOMPW_BUILDER_FILTERFILE_H

#include "builder/blocks.h"
#include "policy/filterset.h"
#include "util/report.h"

/* Call filter_close() whatever the outcome. */
bool open_filter(struct filter *filter, const char *path, struct error *error);

/* The same as the module does it, so that lookups leave no trace in the page cache. */
bool open_filter_privately(struct filter *filter, const char *path, struct error *error);

/* Further lines of a pipe are a list, not somebody's password, and may use the page cache. */
enum { PRIVATE_LINES = 8 };

/* False if there is no filter there that can be opened. */
bool read_header(const char *path, struct header *header);

/* Does the file begin as a filter does, whether or not it is whole? */
bool file_is_filter(const char *path);

/* For many verdicts in a row, whose traces blur each other. */
void filterset_use_cache(struct filterset *set);

struct fill {
    uint64_t used; /* set bits, or a compact filter's slots */
    uint64_t empty_blocks;
    double rate_sum; /* of each block's chance to hold an unlisted key */
};

/* Reads the whole filter, to check it and to measure how full it is. */
bool measure_fill(const struct filter *filter, struct fill *fill, struct error *error);

static inline double observed_rate(const struct fill *fill, const struct geometry *geometry)
{
    return fill->rate_sum / (double)geometry->blocks;
}

#endif
