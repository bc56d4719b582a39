/* SPDX-License-Identifier: BSD-3-Clause */
/* Could another user tell from the page cache which of a filter's pages a lookup reads? */
#ifndef BLOOMPW_DOCTOR_TRACES_H
#define BLOOMPW_DOCTOR_TRACES_H

#include "doctor/findings.h"
#include "filter/file.h"

/* The filter was opened privately. */
void check_traces(const struct filter *filter, struct findings *findings);

#endif
