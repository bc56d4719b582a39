/* SPDX-License-Identifier: BSD-3-Clause */
/* Trying the head of a list, and each account's own names, against accounts' hashes. */
#ifndef BLOOMPW_AUDIT_HASHING_H
#define BLOOMPW_AUDIT_HASHING_H

#include "audit/shadow.h"
#include "audit/variants.h"
#include "lists/format/plan.h"

/* Appends the first `top` passwords of the list. */
bool candidates_read(struct string_list *candidates, char *path, struct list_options options,
                     uint64_t top, struct error *error);

/*
 * Changes STANDING_HASHED to STANDING_COMMON, STANDING_EMPTY or STANDING_UNKNOWN_SCHEME where that
 * is so. Which candidate matched is not kept.
 */
void try_candidates(struct shadow *shadow, const struct string_list *candidates, bool own_names,
                    unsigned threads);

#endif
