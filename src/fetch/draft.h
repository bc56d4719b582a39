/* SPDX-License-Identifier: BSD-3-Clause */
/*
 * The filter while it is downloaded. Each block is made once from all its keys, because a compact
 * one cannot be added to. So the keys of a block that may have to be made again, the unfinished one
 * and those that lack a range, are held in the file behind the blocks.
 */
#ifndef BLOOMPW_FETCH_DRAFT_H
#define BLOOMPW_FETCH_DRAFT_H

#include "builder/output.h"
#include "fetch/range.h"
#include "filter/format.h"

enum { MISSING_MAX = 900 };

/* How far an unfinished download has come. It stands in the place of the new filter's header. */
struct checkpoint {
    uint64_t purpose;    /* a hash of the options: another purpose starts afresh */
    uint64_t started;    /* seconds since 1970 */
    uint64_t estimate;   /* entries, as the sample put them */
    uint64_t wire_bytes; /* likewise */
    uint64_t next_prefix;
    uint64_t block; /* the first that is not yet written */
    uint64_t entries, identity;
    uint64_t held_keys, held_sum; /* behind the blocks */
    uint64_t settled;             /* the held keys are gone, and missing ranges stay so */
    uint64_t missing_count;
    uint32_t missing[MISSING_MAX]; /* prefixes that were put off, in rising order */
    uint64_t sum; /* of the rest, in this machine's byte order: another machine starts afresh */
};

/* Syncs the blocks first, so that a checkpoint never claims more than the disk has. */
bool checkpoint_save(struct checkpoint *checkpoint, int fd);

/* After a failure, the checkpoint holds nothing of use. */
bool checkpoint_load(struct checkpoint *checkpoint, int fd);

/* Set the first three members, and zero the rest. */
struct draft {
    const struct output *output;
    const struct geometry *geometry;
    struct checkpoint *state;
    struct key_list open; /* the keys of the unfinished block */
    struct block_maker maker;
    bool damaged;
};

/* Takes up the unfinished block again. */
bool draft_resume(struct draft *draft, struct error *error);

/* Ranges come in order. One that is put off is entered in the checkpoint instead. */
bool draft_add(struct draft *draft, const struct key_list *range, struct error *error);

/* Writes the remaining blocks. */
bool draft_finish(struct draft *draft, struct error *error);

/* Are all the blocks of this missing range written, so that it can be filled in? */
bool draft_has_passed(const struct draft *draft, uint32_t prefix);

bool draft_fill_in(struct draft *draft, uint32_t prefix, const struct key_list *range,
                   struct error *error);

/* Records all that has come, so that a later run can go on from here. */
bool draft_save(struct draft *draft, struct error *error);

/* Drops the held keys. Nothing can be filled in afterwards. */
bool draft_settle(struct draft *draft, struct error *error);

void draft_close(struct draft *draft);

#endif
