/* SPDX-License-Identifier: BSD-3-Clause */
/* How well each scheme keeps a password, by the name that the audit gives it. */
#ifndef BLOOMPW_AUDIT_SCHEMES_STRENGTH_H
#define BLOOMPW_AUDIT_SCHEMES_STRENGTH_H

#include <stdbool.h>
#include <stddef.h>

/* Lower is weaker. A name that is not known comes last. */
size_t strength_of(const char *scheme);

/* Is it so weak that its passwords should be stored again, in a scheme that their server has too?
 */
bool is_too_weak_to_keep(const char *scheme);

#endif
