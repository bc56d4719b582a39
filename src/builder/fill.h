/* SPDX-License-Identifier: BSD-3-Clause */
/* Reading a whole filter, to check it and to measure how full it is. */
#ifndef BLOOMPW_BUILDER_FILL_H
#define BLOOMPW_BUILDER_FILL_H

#include "builder/blocks.h"

struct fill {
    uint64_t used;   /* set bits, or a compact filter's slots */
    double rate_sum; /* of each block's chance to hold an unlisted key */
};

bool measure_fill(const struct filter *filter, struct fill *fill, struct error *error);

static inline double observed_rate(const struct fill *fill, const struct geometry *geometry)
{
    return fill->rate_sum / (double)geometry->blocks;
}

#endif
