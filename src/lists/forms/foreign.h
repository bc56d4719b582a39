/* SPDX-License-Identifier: BSD-3-Clause */
/* Files that are known not to be lists, and what to do with each. */
#ifndef BLOOMPW_LISTS_FORMS_FOREIGN_H
#define BLOOMPW_LISTS_FORMS_FOREIGN_H

#include "lists/form.h"
#include "util/report.h"

/* False, with the format's name and the way out, if the file is one of them. */
bool check_not_foreign(struct span head, const char *name, const struct list_options *options,
                       bool is_generous, struct error *error);

#endif
