/* SPDX-License-Identifier: BSD-3-Clause */
/* Keeping the inventory of policy/inventory.h, which also says whose filters are in force. */
#ifndef BLOOMPW_SITE_INVENTORY_H
#define BLOOMPW_SITE_INVENTORY_H

#include "site/plan.h"

/* Fails if the filters that the plan would replace were made from another directory of lists. */
bool check_same_lists(const struct plan *plan, struct error *error);

/*
 * Has the inventory name the filters that the plan backs. They must all be in force, and nothing
 * old may be removed before. It fails only if the inventory still names one that is to go.
 */
bool take_inventory(const struct plan *plan, struct error *error);

/* Would its loss be noticed? `path` is in the default directory. */
bool inventory_has(const char *path);

#endif
