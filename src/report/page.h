/* SPDX-License-Identifier: BSD-3-Clause */
/* The report of an audit. page.html has all its words and markup. */
#ifndef BLOOMPW_REPORT_PAGE_H
#define BLOOMPW_REPORT_PAGE_H

#include "report/rows.h"

/* The build makes this of page.html. */
extern const unsigned char page_template[];

/* Neither is empty, but `earlier` may be NULL. `today` is in days since 1970. */
void print_report(const struct result_rows *rows, const struct result_rows *earlier, int32_t today);

#endif
