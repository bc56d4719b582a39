/* SPDX-License-Identifier: BSD-3-Clause */
/* What can be told without guessing: an unsalted hash that a filter has, and a password in clear.
 */
#ifndef BLOOMPW_AUDIT_LOOKUP_H
#define BLOOMPW_AUDIT_LOOKUP_H

#include "audit/targets.h"
#include "policy/filterset.h"

/* Is there any such target? */
bool needs_filters(const struct targets *targets);

/* Are there targets with this kind of key, and no filter of it? */
bool lacks_filter(const struct targets *targets, const struct filterset *set, enum key_kind kind);

/* After a fault it goes on with what it can, and is false. It ends early once `stop` is set. */
bool look_up(const struct targets *targets, const struct settings *settings,
             const struct filterset *set, unsigned threads, const _Atomic int *stop,
             struct error *error);

#endif
