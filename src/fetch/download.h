/* SPDX-License-Identifier: BSD-3-Clause */
/* Many ranges in parallel, with retries, handed over in order. */
#ifndef BLOOMPW_FETCH_DOWNLOAD_H
#define BLOOMPW_FETCH_DOWNLOAD_H

#include "fetch/request.h"

struct download {
    const struct service *service;
    uint32_t first, stride;   /* prefixes first, first + stride, ... up to the last one */
    const uint32_t *prefixes; /* or, if not NULL, these */
    uint32_t prefix_count;
    /* `range` is NULL if it still failed after its retries, and `why` then says how. */
    bool (*deliver)(void *context, uint32_t prefix, const struct range *range, const char *why,
                    struct error *error);
    void *context;
    uint64_t wire_bytes; /* the result: bodies as they were sent, compressed or not */
};

/* Stops at a reply that no retry could mend, or when so many fail that the service must be down. */
bool download_ranges(struct download *download, struct error *error);

#endif
