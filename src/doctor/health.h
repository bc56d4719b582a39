/* SPDX-License-Identifier: BSD-3-Clause */
/* Would this pam_bloompw.so line work: its options and its filters? */
#ifndef BLOOMPW_DOCTOR_HEALTH_H
#define BLOOMPW_DOCTOR_HEALTH_H

#include "doctor/findings.h"
#include "doctor/stack.h"

#include <sys/types.h>

/*
 * `owner` is the effective user of the process that would run the module. The filters of a line
 * that only warns, as those at login may, are examined all the same.
 */
void check_health(const struct rule *rule, uid_t owner, bool must_enforce,
                  struct findings *findings);

#endif
