/* SPDX-License-Identifier: BSD-3-Clause */
/* How far an unfinished download has come. It stands in the place of the new filter's header. */
#ifndef BLOOMPW_FETCH_CHECKPOINT_H
#define BLOOMPW_FETCH_CHECKPOINT_H

#include "filter/format.h"

enum { MISSING_MAX = 900 };

struct checkpoint {
    uint64_t purpose;    /* a hash of the options: another purpose starts afresh */
    uint64_t started;    /* seconds since 1970 */
    uint64_t estimate;   /* entries, as the sample put them */
    uint64_t wire_bytes; /* likewise */
    uint64_t next_prefix;
    uint64_t block; /* the first that is not yet written */
    uint64_t entries, identity;
    uint64_t held_keys, held_sum; /* behind the blocks; see draft.h */
    uint64_t settled;             /* the held keys are gone, and missing ranges stay so */
    uint64_t missing_count;
    uint32_t missing[MISSING_MAX]; /* prefixes that were put off, in rising order */
};

/* Syncs the blocks first, so that a checkpoint never claims more than the disk has. */
bool checkpoint_save(const struct checkpoint *checkpoint, int fd);

bool checkpoint_load(struct checkpoint *checkpoint, int fd);

#endif
