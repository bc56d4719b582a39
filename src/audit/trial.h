/* SPDX-License-Identifier: BSD-3-Clause */
/* Trying one guess against one hash, which may need much memory. */
#ifndef BLOOMPW_AUDIT_TRIAL_H
#define BLOOMPW_AUDIT_TRIAL_H

#include "audit/schemes/hash.h"
#include "lists/span.h"

/*
 * Does nothing unless the hash is open. It is not open afterwards if the guess matches, or if the
 * hash cannot be computed. A zero byte follows the guess. Several threads may call it at once.
 */
void try_guess(struct hash *hash, struct span guess, struct workspace *workspace);

#endif
