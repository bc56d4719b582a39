/* SPDX-License-Identifier: BSD-3-Clause */
/* The whole examination of a host. This is the face of doctor/. */
#ifndef BLOOMPW_DOCTOR_EXAMINE_H
#define BLOOMPW_DOCTOR_EXAMINE_H

#include "doctor/findings/findings.h"
#include "doctor/scope.h"

/* Returns what the problems, if there are any, cast doubt on: a service's name, or more. */
const char *examine(const struct scope *scope, struct findings *findings);

#endif
