/* SPDX-License-Identifier: BSD-3-Clause */
/* Is all that is in the site's lists in force? */
#ifndef BLOOMPW_DOCTOR_SITE_H
#define BLOOMPW_DOCTOR_SITE_H

#include "doctor/findings.h"
#include "policy/filterset.h"

void check_site_lists(const struct filterset *set, struct findings *findings);

#endif
