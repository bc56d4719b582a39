/* SPDX-License-Identifier: BSD-3-Clause */
/* Whether the user can run a command. It only chooses the advice, so a wrong answer does no harm.
 */
#ifndef BLOOMPW_PAM_SHELL_H
#define BLOOMPW_PAM_SHELL_H

#include "pam/step.h"

/* Is this change of password part of a login? */
bool lacks_shell(const struct pam_step *step);

#endif
