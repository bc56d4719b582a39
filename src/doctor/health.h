/* SPDX-License-Identifier: BSD-3-Clause */
/* Would this pam_bloompw.so line work: its options and its filters? */
#ifndef BLOOMPW_DOCTOR_HEALTH_H
#define BLOOMPW_DOCTOR_HEALTH_H

#include "doctor/host.h"
#include "pamstack/stack.h"

/* `asks_wrapper`: another module of the password stack gets our verdict from bloompw-cracklib. */
void check_health(struct host *host, const struct rule *rule, enum stack_type type,
                  bool asks_wrapper);

#endif
