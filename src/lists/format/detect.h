/* SPDX-License-Identifier: BSD-3-Clause */
/* Telling a file's form from its name and its first lines. */
#ifndef BLOOMPW_LISTS_DETECT_H
#define BLOOMPW_LISTS_DETECT_H

#include "lists/format/plan.h"
#include "util/report.h"

/* Fills `prefix` if the name is a range file's, such as "5/B/A/5BAA6.txt.bz2"; else clears it. */
void range_prefix_of(const char *path, char prefix[PREFIX_DIGITS + 1]);

/* Does the text begin with a line of a range reply, or with a whole hash and its count? */
bool looks_like_range(struct span head);

/*
 * Sets the format, and a table's layout; `prefix` and `is_typed` are set already. `head` is
 * whole lines. Where the lines allow two readings it fails, or warns if a plain list is likelier,
 * and names the flags that settle it.
 */
bool detect_format(struct span head, const char *name, const struct list_options *options,
                   struct list_plan *plan, struct error *error);

#endif
