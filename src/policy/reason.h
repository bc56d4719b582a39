/* SPDX-License-Identifier: BSD-3-Clause */
/* Which reason is true of a password that is too cheap. */
#ifndef BLOOMPW_POLICY_REASON_H
#define BLOOMPW_POLICY_REASON_H

#include "guess/split.h"
#include "policy/verdict.h"

enum reason reason_for_kind(enum piece_kind kind);
enum reason reason_for_split(const struct glyphs *password, const struct split *split, int minbits);

#endif
