/* SPDX-License-Identifier: BSD-3-Clause */
/* The settings of pam_pwquality. See pwquality.conf(5). */
#ifndef BLOOMPW_PAMSTACK_PWQUALITY_H
#define BLOOMPW_PAMSTACK_PWQUALITY_H

#include "pamstack/stack.h"

/* A numeric setting, from the files and then from the module's line. `rule` may be NULL. */
int pwquality_setting(const struct rule *rule, const char *name, int by_default);

#endif
