/* SPDX-License-Identifier: BSD-3-Clause */
/* Would a change that is demanded at this login succeed? If not, the user would be turned away. */
#ifndef BLOOMPW_PAM_REHEARSAL_H
#define BLOOMPW_PAM_REHEARSAL_H

#include "pam/step.h"

/*
 * NULL if it would, and otherwise why that is in doubt. Call it in the auth step, with the
 * password that was just accepted. It changes no password and shows nothing.
 */
const char *doubt_about_change(const struct pam_step *step, const char *password);

/*
 * Is this password step part of such a trial? It then passes on no token, so that the module which
 * stores has nothing to store, but can still object.
 */
bool join_rehearsal(pam_handle_t *pamh);

#endif
