/* SPDX-License-Identifier: BSD-3-Clause */
/* The auth and account stacks: the check at login, and changes that are made while logging in. */
#ifndef BLOOMPW_DOCTOR_LOGIN_H
#define BLOOMPW_DOCTOR_LOGIN_H

#include "doctor/findings.h"
#include "pamstack/stack.h"

void check_login(const struct pam_service *service, struct findings *findings);

#endif
