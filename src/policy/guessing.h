/* SPDX-License-Identifier: BSD-3-Clause */
/* The second half of a verdict, for a password that is on no list. It can only refuse more. */
#ifndef BLOOMPW_POLICY_GUESSING_H
#define BLOOMPW_POLICY_GUESSING_H

#include "policy/listed.h"
#include "policy/verdict.h"

enum { PROBES_MAX = 1024 }; /* lookups for parts, in one search */

enum reason judge_by_guessing(const struct settings *settings, const struct question *question,
                              const struct filterset *set, struct fault *fault);

#endif
