/* SPDX-License-Identifier: BSD-3-Clause */
/* pam_pwquality's settings as a drop-in of ours. */
#ifndef BLOOMPW_CLI_FROM_PWQUALITY_H
#define BLOOMPW_CLI_FROM_PWQUALITY_H

#include "pamstack/pwquality.h"

/* Of this file, or without one of the host's files and the module's line in this service. */
bool print_pwquality_drop_in(const char *path, const struct dialect *dialect, const char *service,
                             struct error *error);

#endif
