/* SPDX-License-Identifier: BSD-3-Clause */
/* Are the filters that the settings name whole, useful, private, and all that was meant? */
#ifndef BLOOMPW_DOCTOR_FILTERS_H
#define BLOOMPW_DOCTOR_FILTERS_H

#include "doctor/host.h"
#include "policy/settings.h"

void check_filters(struct host *host, const struct settings *settings);

/* A fault as a problem, with its fix. */
void report_fault(const struct fault *fault, struct findings *findings);

#endif
