/* SPDX-License-Identifier: BSD-3-Clause */
/* What a password stack does with a common password, and with a strong one. */
#ifndef BLOOMPW_DOCTOR_FLOW_H
#define BLOOMPW_DOCTOR_FLOW_H

#include "doctor/host.h"
#include "pamstack/modules.h"

struct prediction {
    bool common_is_stored;           /* for some user, by some way of typing */
    bool strong_is_stored;           /* for the users of every module that stores, with success */
    const struct rule *late_checker; /* can fail a change that is stored already */
};

/* Follows every path through the stack, and reports each way in which it can go wrong. */
struct prediction check_flow(const struct host *host, const char *service,
                             const struct stack *stack);

/* The same for a stack that need not be able to store a good password. */
void check_leaks(const struct host *host, const char *service, const struct stack *stack);

#endif
