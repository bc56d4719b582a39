/* SPDX-License-Identifier: BSD-3-Clause */
/*
 * The filter while it is downloaded. Each block is made once from all its keys, because a compact
 * one cannot be added to. So the keys of a block that may have to be made again, the unfinished one
 * and those that lack a range, are held in the file behind the blocks.
 */
#ifndef BLOOMPW_FETCH_DRAFT_H
#define BLOOMPW_FETCH_DRAFT_H

#include "builder/output.h"
#include "fetch/checkpoint.h"
#include "fetch/range.h"

/* Set the first three members, and zero the rest. */
struct draft {
    const struct output *output;
    const struct geometry *geometry;
    struct checkpoint *state;
    struct range open; /* the keys of the unfinished block */
    struct block_maker maker;
    bool damaged;
};

/* Takes up the unfinished block again. */
bool draft_resume(struct draft *draft, struct error *error);

/* Ranges come in order. One that is put off is entered in the checkpoint instead. */
bool draft_add(struct draft *draft, const struct range *range, struct error *error);

/* Writes the remaining blocks. */
bool draft_finish(struct draft *draft, struct error *error);

/* Are all the blocks of this missing range written, so that it can be filled in? */
bool draft_has_passed(const struct draft *draft, uint32_t prefix);

bool draft_fill_in(struct draft *draft, uint32_t prefix, const struct range *range,
                   struct error *error);

/* Records all that has come, so that a later run can go on from here. */
bool draft_save(struct draft *draft, struct error *error);

/* Drops the held keys. Nothing can be filled in afterwards. */
bool draft_settle(struct draft *draft, struct error *error);

void draft_close(struct draft *draft);

#endif
