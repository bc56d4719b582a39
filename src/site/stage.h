/* SPDX-License-Identifier: BSD-3-Clause */
/* The second step of `update`: the new filters are built under names that the module ignores. */
#ifndef BLOOMPW_SITE_STAGE_H
#define BLOOMPW_SITE_STAGE_H

#include "site/plan.h"

/*
 * Builds what the plan calls for, or only reads the lists that changed if the setup only looks.
 * What cannot be read or built is told of, and taken out of the plan.
 */
void stage_filters(struct plan *plan);

/* Removes all that is staged in the directory, by this run or by one that was killed. */
void discard_staged(const char *directory);

#endif
