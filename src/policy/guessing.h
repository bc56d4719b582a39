/* SPDX-License-Identifier: BSD-3-Clause */
/* The second half of a verdict, which can only refuse more. */
#ifndef BLOOMPW_POLICY_GUESSING_H
#define BLOOMPW_POLICY_GUESSING_H

#include "guess/terms.h"
#include "policy/listed.h"
#include "policy/verdict.h"

enum { PROBES_MAX = 1024 }; /* parts that one search asks the filters about */

/* Adds what the settings ban. `password` is optional; see terms_ban_lines(). */
void ban_terms(struct terms *terms, const struct settings *settings, const struct glyphs *password);

/* `listing` is NULL, or a filter that holds the whole password. */
enum reason judge_by_guessing(const struct settings *settings, const struct question *question,
                              const struct filterset *set, const struct filter *listing,
                              struct fault *fault);

#endif
