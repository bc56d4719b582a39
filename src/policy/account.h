/* SPDX-License-Identifier: BSD-3-Clause */
/* What the system knows of an account. A look-up that is seen to fail is never "no". */
#ifndef BLOOMPW_POLICY_ACCOUNT_H
#define BLOOMPW_POLICY_ACCOUNT_H

#include "filter/fault.h"

/* The GECOS field, for the caller to free. NULL if there is none, or with a fault. */
char *account_gecos(const char *user, struct fault *fault);

enum answer { ANSWER_NO, ANSWER_YES, ANSWER_UNSURE };

/* A group that cannot be found is a fault. */
enum answer account_in_group(const char *user, const char *group, struct fault *fault);

/* Is the user in /etc/passwd itself? */
enum answer account_is_local(const char *user);

#endif
