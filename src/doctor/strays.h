/* SPDX-License-Identifier: BSD-3-Clause */
/* Files that somebody put beside ours to be used, and that nothing reads. */
#ifndef BLOOMPW_DOCTOR_STRAYS_H
#define BLOOMPW_DOCTOR_STRAYS_H

#include "doctor/host.h"

/* Call it once the stacks are examined, when `host` knows what is read. */
void check_strays(const struct host *host);

#endif
