/* SPDX-License-Identifier: BSD-3-Clause */
/* How many of the hashes' prefixes a dump covers, and a filter that was made of one. */
#ifndef BLOOMPW_BUILDER_COVERAGE_H
#define BLOOMPW_BUILDER_COVERAGE_H

#include "builder/job.h"

/* For a job that has read and counted its keys, and has not scattered them. */
void measure_coverage(struct job *job);

/* Tells of a partial dump. It fails if the filter that it would replace covers more. */
bool check_coverage(const struct job *job, struct error *error);

#endif
