/* SPDX-License-Identifier: BSD-3-Clause */
/* Asking the filters. A lookup that fails is recorded as a fault, and counts as a miss. */
#ifndef BLOOMPW_POLICY_LISTED_H
#define BLOOMPW_POLICY_LISTED_H

#include "policy/filterset.h"

/* The owner wipes the whole structure. */
struct asker {
    const struct filterset *set;
    struct fault *fault;
    struct text form, room;
};

typedef enum lookup lookup_function(const struct filter *, struct key, struct fault *);

bool filter_holds(struct asker *asker, const struct filter *filter, lookup_function *look_up,
                  const char *bytes, size_t size);

/* A filter that holds the password, as typed or in its other Unicode spelling; or NULL. */
const struct filter *listing_filter(struct asker *asker, const char *password, size_t size);

#endif
