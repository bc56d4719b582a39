/* SPDX-License-Identifier: BSD-3-Clause */
/*
 * Which filters `update` has put in force. An empty directory cannot tell that its volume is away,
 * so this is kept with the configuration. bloompw.conf(5) has the format.
 */
#ifndef BLOOMPW_POLICY_INVENTORY_H
#define BLOOMPW_POLICY_INVENTORY_H

#include "paths.h"
#include "policy/trust.h"

#include <limits.h>

#define INVENTORY_PATH CONF_PATH ".d/.inventory"

/* How a line for a filter in this directory begins. The caller frees it; NULL without memory. */
char *inventory_prefix(const char *directory);

/* Does the line name a filter directly in the directory that has this prefix? */
bool inventory_line_is_in(const char *line, const char *prefix);

/* It is a fault if the inventory has a filter in this directory that is not among the `paths`. */
void inventory_check(const char *directory, const struct string_list *paths,
                     const struct trust *trust, struct fault *fault);

#endif
