/* SPDX-License-Identifier: BSD-3-Clause */
/* The plain code, compiled with an instruction that counts bits. Other processors always have one.
 */
#include "builder/tuned/tuned.h"

#ifdef __x86_64__

#define COUNTING __attribute__((target("popcnt,bmi2")))

static bool can_count(void)
{
    return __builtin_cpu_supports("popcnt") && __builtin_cpu_supports("bmi2");
}

COUNTING static void substitute_counting(const struct pivot *pivots, uint32_t slots, uint8_t *page)
{
    substitute(pivots, slots, page);
}

bool tuned_substitute(const struct pivot *pivots, uint32_t slots, uint8_t *page)
{
    if (can_count())
        substitute_counting(pivots, slots, page);
    return can_count();
}

COUNTING static bool test_counting(const uint8_t *page, const struct key *keys, size_t count,
                                   bool *found)
{
    uint32_t bounds[RIBBON_SEGMENTS + 1], slots = ribbon_bounds(page, bounds);

    for (size_t i = 0; slots > 0 && i < count; i++)
        found[i] = ribbon_matches(page, bounds, slots, keys[i]);
    return slots > 0;
}

bool tuned_ribbon_test(const uint8_t *page, const struct key *keys, size_t count, bool *found)
{
    return can_count() && test_counting(page, keys, count, found);
}

#else

bool tuned_substitute(const struct pivot *pivots, uint32_t slots, uint8_t *page)
{
    (void)pivots, (void)slots, (void)page;
    return false;
}

bool tuned_ribbon_test(const uint8_t *page, const struct key *keys, size_t count, bool *found)
{
    (void)page, (void)keys, (void)count, (void)found;
    return false;
}

#endif
