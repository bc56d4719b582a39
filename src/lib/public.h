/* SPDX-License-Identifier: BSD-3-Clause */
/* The public header, with its functions made visible, and what its two sources share. */
#ifndef BLOOMPW_LIB_PUBLIC_H
#define BLOOMPW_LIB_PUBLIC_H

#pragma GCC visibility push(default)
#include "lib/bloompw.h"
#pragma GCC visibility pop

#include "policy/verdict.h"

/* NULL without memory. */
bloompw_verdict *public_verdict(const struct settings *settings, const struct verdict *verdict,
                                double bits, const char *warning);

#endif
