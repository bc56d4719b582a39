/* SPDX-License-Identifier: BSD-3-Clause */
/* The facts of the report's numbers and charts. */
#ifndef BLOOMPW_REPORT_CHARTS_H
#define BLOOMPW_REPORT_CHARTS_H

#include "report/rows.h"
#include "report/template.h"

/* Adds nothing for 0, and returns NULL. Otherwise the fact has "n", and "s", "is" and "has" to
 * suit. */
struct fact *fact_count(struct fact *owner, const char *name, size_t count);

/* Adds "results", "ages" and "schemes", as far as the rows tell them. */
void add_charts(struct fact *page, const struct result_rows *rows, int32_t today);

static inline bool is_unchecked(enum result result)
{
    return result > RESULT_NOT_FOUND && !is_weak(result);
}

#endif
