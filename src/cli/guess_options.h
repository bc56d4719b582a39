/* SPDX-License-Identifier: BSD-3-Clause */
/* What `audit` and `guesses` have in common. */
#ifndef BLOOMPW_CLI_GUESS_OPTIONS_H
#define BLOOMPW_CLI_GUESS_OPTIONS_H

#include "audit/guesses/plan.h"

#define GUESSES_MAX UINT64_C(1000000000000)

/* Completes a request, so that the site's lists are read as `update` reads them. */
void take_site_options(struct guess_request *request);

/* Warns if the shipped data lacks some of its sources. */
void note_thin_data(const struct guess_plan *plan);

#endif
