/* SPDX-License-Identifier: BSD-3-Clause */
/* What the files were like when they were loaded, so that a change is noticed without reading them.
 */
#ifndef BLOOMPW_LIB_WITNESS_H
#define BLOOMPW_LIB_WITNESS_H

#include "policy/trust.h"

#include <stdatomic.h>
#include <time.h>

struct witnesses {
    struct witness *first;
    struct timespec began;
    atomic_uint last_thorough; /* in milliseconds */
    uid_t owner;
    bool incomplete; /* a change could go unnoticed, so they never count as unchanged */
};

/* Whatever is opened through the result is witnessed. Call witnesses_free() afterwards. */
struct trust witnesses_begin(struct witnesses *witnesses);

/* Would loading now meet the same files, with the same owners and modes? */
bool witnesses_unchanged(struct witnesses *witnesses);

void witnesses_free(struct witnesses *witnesses);

#endif
