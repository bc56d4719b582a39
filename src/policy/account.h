/* SPDX-License-Identifier: BSD-3-Clause */
/* What the system knows of an account. A look-up that fails is a fault, never "no". */
#ifndef BLOOMPW_POLICY_ACCOUNT_H
#define BLOOMPW_POLICY_ACCOUNT_H

#include "filter/fault.h"

/* The GECOS field, for the caller to free. NULL if there is none, or with a fault. */
char *account_gecos(const char *user, struct fault *fault);

/* Is the user in the group? A group that cannot be found is a fault too. */
bool account_in_group(const char *user, const char *group, struct fault *fault);

enum locality { ACCOUNT_UNKNOWN, ACCOUNT_LOCAL, ACCOUNT_NOT_LOCAL };

/* Is the user in /etc/passwd itself? */
enum locality account_locality(const char *user);

#endif
