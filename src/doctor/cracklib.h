/* SPDX-License-Identifier: BSD-3-Clause */
/* Do programs that ask cracklib get our verdict? See bloompw-cracklib(8). */
#ifndef BLOOMPW_DOCTOR_CRACKLIB_H
#define BLOOMPW_DOCTOR_CRACKLIB_H

#include "doctor/findings.h"
#include "doctor/stack.h"

void check_cracklib(const struct stack *password_stack, struct findings *findings);

#endif
