/* SPDX-License-Identifier: BSD-3-Clause */
/* What becomes of a plan: it is carried out, or only shown. A list that fails leaves the plan. */
#ifndef BLOOMPW_SITE_RUN_H
#define BLOOMPW_SITE_RUN_H

#include "site/publish.h"

/* Stages and publishes. `stamp` is that of the lists' directory from before the plan was made. */
bool carry_out(struct plan *plan, uint64_t stamp, const struct publisher *publisher,
               struct error *error);

/* Reads the lists that changed, announces what a run would then do, and writes nothing. */
void show_plan(struct plan *plan, const struct publisher *publisher);

#endif
