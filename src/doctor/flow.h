/* SPDX-License-Identifier: BSD-3-Clause */
/* What a password stack does with a common password, and with a strong one. */
#ifndef BLOOMPW_DOCTOR_FLOW_H
#define BLOOMPW_DOCTOR_FLOW_H

#include "doctor/findings.h"
#include "doctor/modules.h"

struct prediction {
    bool common_is_stored; /* for some user, by some way of typing */
    bool strong_is_stored; /* for the users of every module that stores, with success */
};

/* Follows every path through the stack, and reports each way in which it can go wrong. */
struct prediction check_flow(const struct stack *stack, struct findings *findings);

#endif
