/* SPDX-License-Identifier: BSD-3-Clause */
/*
 * A filter that is written front to back has no header until its last key is in. Its blocks get
 * DRAFT_SEAL first, and their real seal in a second pass.
 */
#ifndef BLOOMPW_BUILDER_RESEAL_H
#define BLOOMPW_BUILDER_RESEAL_H

#include "builder/output.h"

enum { DRAFT_SEAL = 0 };

/* It may be interrupted and repeated. `*damaged` is set if a block has neither seal. */
bool reseal(const struct output *output, const struct header *header, unsigned threads,
            bool *damaged, struct error *error);

#endif
