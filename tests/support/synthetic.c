/* SPDX-License-Identifier: BSD-3-Clause */
#include "synthetic.h"

#include "builder/header.h"
#include "filter/bytes.h"

#include <math.h>

/* Eight hexadecimal digits at once: spread the nibbles into bytes, then shift those over nine. */
static void put_hex(uint32_t value, char *out)
{
    const uint64_t ones = UINT64_C(0x0101010101010101);
    uint64_t x = value;

    x = (x | x << 16) & UINT64_C(0x0000FFFF0000FFFF);
    x = (x | x << 8) & UINT64_C(0x00FF00FF00FF00FF);
    x = (x | x << 4) & (0x0F * ones);
    store_le64(out, __builtin_bswap64(x + '0' * ones + 7 * ((x + 6 * ones) >> 4 & ones)));
}

/* Close to a Poisson count: a sum of twelve uniform numbers is close to normal. */
static uint64_t range_size(uint64_t *state, double mean)
{
    double normal = -6;

    for (int i = 0; i < 12; i++)
        normal += (double)next_word(state) / 0x1p64;
    return (uint64_t)fmin(fmax(round(mean + normal * sqrt(mean)), 1), SYNTHETIC_RANGE_MAX);
}

size_t synthetic_range(uint32_t prefix, double mean, size_t digits, size_t omit, char *out)
{
    uint64_t state = mix(prefix + 1);
    uint64_t count = range_size(&state, mean), step = (UINT64_C(1) << 44) / count;
    char *at = out;

    for (uint64_t i = 0; i < count; i++) {
        uint64_t high = (uint64_t)prefix << 44 | (i * step + random_below(&state, step));
        uint64_t low = next_word(&state), extra = next_word(&state);
        char line[SYNTHETIC_LINE_MAX + 8] = "";

        put_hex((uint32_t)(high >> 32), line);
        put_hex((uint32_t)high, line + 8);
        put_hex((uint32_t)(low >> 32), line + 16);
        put_hex((uint32_t)low, line + 24);
        put_hex((uint32_t)(extra >> 32), line + 32);
        memcpy(at, line + omit, 40);
        at += digits - omit;
        *at++ = ':';
        *at = '1';
        at += extra % 4 == 0;
        *at++ = (char)('1' + extra / 4 % 8);
        *at++ = '\r';
        *at++ = '\n';
    }
    return (size_t)(at - out);
}
