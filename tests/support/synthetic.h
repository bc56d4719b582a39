/* SPDX-License-Identifier: BSD-3-Clause */
/* Seeded data for the tests and the benchmarks. */
#ifndef BLOOMPW_TESTS_SYNTHETIC_H
#define BLOOMPW_TESTS_SYNTHETIC_H

#include "filter/place.h"

static inline uint64_t random_below(uint64_t *state, uint64_t bound)
{
    return multiply_high(next_word(state), bound);
}

static inline struct key random_key(uint64_t *state)
{
    uint64_t high = next_word(state);
    return (struct key){.high = high, .low = next_word(state)};
}

/* Writes `size` characters from `alphabet`, and a terminator. */
static inline void random_text(uint64_t *state, const char *alphabet, size_t letters, size_t size,
                               char *out)
{
    for (size_t i = 0; i < size; i++)
        out[i] = alphabet[random_below(state, letters)];
    out[size] = '\0';
}

enum { SYNTHETIC_RANGE_MAX = 8192, SYNTHETIC_LINE_MAX = 48 };

/*
 * One prefix of a made-up Pwned Passwords corpus that has about `mean` hashes to a prefix, and
 * never none. Writes CRLF lines in rising order and returns their size. `digits` is 40 or 32; a
 * line leaves out its first `omit` digits. One hash in four has a count of 10 or more.
 */
size_t synthetic_range(uint32_t prefix, double mean, size_t digits, size_t omit, char *out);

#endif
