/* SPDX-License-Identifier: BSD-3-Clause */
/* The rule: is an estimate low enough to refuse a password? docs/variants.md explains it. */
#ifndef BLOOMPW_GUESS_RULE_H
#define BLOOMPW_GUESS_RULE_H

#include "guess/split.h"

/*
 * The cheapest of many splits makes even a random string look cheaper than it is. So within the
 * last CHANCE_BITS under minbits, a split counts only if it beats brute force by MARGIN_BITS.
 */
enum { CHANCE_BITS = 8, MARGIN_BITS = 14 };

/* What it costs to guess the password: by its split, or by brute force if that is less. */
static inline int estimate(const struct split *split)
{
    return smaller(split->cost, split->brute_force);
}

static inline bool is_too_cheap(const struct split *split, int minbits)
{
    int cost = estimate(split);

    return cost < (minbits - CHANCE_BITS) * BIT ||
           (cost < minbits * BIT && cost <= split->brute_force - MARGIN_BITS * BIT);
}

#endif
