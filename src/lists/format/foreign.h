/* SPDX-License-Identifier: BSD-3-Clause */
/* Files that are known not to be lists, and what to do with each. */
#ifndef BLOOMPW_LISTS_FORMAT_FOREIGN_H
#define BLOOMPW_LISTS_FORMAT_FOREIGN_H

#include "lists/format/plan.h"
#include "util/report.h"

/* How to go on from a file that is no list. That depends on the command that met it. */
struct conversion_advice {
    const char *after_command, *with_filter, *with_pwqfilter, *with_json;
};

/* False, with the format's name and the way out, if the file is one of them. */
bool check_not_foreign(struct span head, const char *name, const struct list_options *options,
                       struct error *error);

#endif
