/* SPDX-License-Identifier: BSD-3-Clause */
/* A date, as the audit writes it or as a spreadsheet does in any country. */
#ifndef BLOOMPW_REPORT_DATES_H
#define BLOOMPW_REPORT_DATES_H

#include <stdbool.h>
#include <stdint.h>

/* 03/04/2026 has two readings. Each is in days since 1970, or 0 if there is no such day. */
struct date_readings {
    int32_t day_first, month_first;
};

/* False if it has no reading at all. */
bool read_date(const char *text, struct date_readings *date);

#endif
