/* SPDX-License-Identifier: BSD-3-Clause */
/* Do programs that ask cracklib get our verdict? See bloompw-cracklib(8). */
#ifndef BLOOMPW_DOCTOR_CRACKLIB_H
#define BLOOMPW_DOCTOR_CRACKLIB_H

#include "doctor/host.h"
#include "pamstack/stack.h"

/* Is it our wrapper that the dynamic linker finds? */
bool wrapper_is_in_force(void);

/* Returns whether a module of this stack asks the wrapper. */
bool check_cracklib(struct host *host, const struct stack *password_stack);

#endif
