/* SPDX-License-Identifier: BSD-3-Clause */
/* Can the check at login ever demand a new password, with these settings? */
#ifndef BLOOMPW_DOCTOR_DEMANDS_H
#define BLOOMPW_DOCTOR_DEMANDS_H

#include "doctor/host.h"
#include "pamstack/stack.h"
#include "policy/settings.h"

/* `rule` is our auth or account line, and `settings` are that line's. */
void check_demands(struct host *host, const struct rule *rule, enum stack_type type,
                   const struct settings *settings);

#endif
