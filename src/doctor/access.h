/* SPDX-License-Identifier: BSD-3-Clause */
/* Which files a verdict needs, and whether an ordinary user can read them. */
#ifndef BLOOMPW_DOCTOR_ACCESS_H
#define BLOOMPW_DOCTOR_ACCESS_H

#include "doctor/host.h"
#include "policy/trust.h"

/* The module's trust, which also notes in `host` each path that is opened or passed. */
struct trust watching_trust(struct host *host);

void check_ordinary_access(const struct host *host);

#endif
