/* SPDX-License-Identifier: BSD-3-Clause */
/* Does the hash that pam_unix stores depend on the whole password that was judged? */
#ifndef BLOOMPW_DOCTOR_HASHING_H
#define BLOOMPW_DOCTOR_HASHING_H

#include "doctor/findings.h"
#include "pamstack/stack.h"

void check_hashing(const struct stack *password_stack, struct findings *findings);

#endif
