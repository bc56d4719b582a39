/* SPDX-License-Identifier: BSD-3-Clause */
/*
 * Whether to demand a new password at login. Nobody can foresee all that may go wrong with the
 * change, so each demand is noted, and the next attempt is let in.
 */
#ifndef BLOOMPW_PAM_DEMAND_H
#define BLOOMPW_PAM_DEMAND_H

#include "pam/step.h"

/* Has pam_unix found that the password is not this local account's? */
bool is_wrong_password(const struct pam_step *step);

/* For the auth step: why a demand would plainly be hopeless, or NULL. */
const char *why_hopeless(const struct pam_step *step);

enum login { LOGIN_UNLISTED, LOGIN_LISTED, LOGIN_IN_DOUBT };

/*
 * For the account step, whatever the verdict: others can watch the notes being opened. For
 * LOGIN_LISTED it notes a demand and returns NULL, or says why there must be none.
 */
const char *note_login(const struct pam_step *step, enum login login);

#endif
