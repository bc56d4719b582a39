/* SPDX-License-Identifier: BSD-3-Clause */
/* The Pwned Passwords service straight into a filter. */
#ifndef BLOOMPW_FETCH_FETCH_H
#define BLOOMPW_FETCH_FETCH_H

#include "builder/sizing.h"
#include "fetch/request.h"

struct fetch_options {
    const char *path;
    struct service service;
    struct sizing sizing;
    uint64_t allow_missing; /* ranges that the filter may lack */
    bool dry_run;           /* only tell the sizes, and write nothing */
};

/* Leaves the result's header in `*header`. After a failure, the next call goes on from there. */
bool fetch_filter(const struct fetch_options *options, struct header *header, struct error *error);

#endif
