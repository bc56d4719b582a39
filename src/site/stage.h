/* SPDX-License-Identifier: BSD-3-Clause */
/* The second step of `update`: the new filters are built under names that the module ignores. */
#ifndef BLOOMPW_SITE_STAGE_H
#define BLOOMPW_SITE_STAGE_H

#include "site/plan.h"

#define CHANGED_MEANWHILE "changed while it was being read; run \"bloompw update\" again"

/* What came of one step. */
struct staged {
    struct header header; /* of the filter, if one was built */
    struct error failure; /* its `input` says which list failed; 0 stands for all of them */
    struct string_list unread_members, causes; /* of archives whose other members were read */
};

/* The listener has heard of the first `told` lists already. Call staged_free() afterwards. */
typedef struct staged step_work(const struct plan *plan, const struct step *step, size_t told);

/* The first builds the filter if the step calls for that. The second only reads the lists that
 * changed. */
step_work stage_step, read_step;

void staged_free(struct staged *staged);

/* Removes all that is staged in the directory, by this run or by one that was killed. */
void discard_staged(const char *directory);

#endif
