/* SPDX-License-Identifier: BSD-3-Clause */
/* The plain code, compiled with an instruction that counts bits; and lookups with AVX-512. */
#include "builder/tuned/tuned.h"

#ifdef __x86_64__

#include <immintrin.h>

#define WIDE KERNEL("avx512f,avx512vpopcntdq,bmi2")
#define COUNTING KERNEL("popcnt,bmi2")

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

/* Fewer keys than this do not repay turning the matrix round. */
enum { WIDE_KEYS_MIN = 16, TURNED_WORDS_MAX = 2304 };

/* Turns the matrix so that all columns of 64 slots lie together, and takes eight at a time. */
WIDE static bool test_widely(const uint8_t *page, const struct key *keys, size_t count, bool *found)
{
    uint32_t bounds[RIBBON_SEGMENTS + 1], slots = ribbon_bounds(page, bounds);
    _Alignas(64) uint64_t turned[TURNED_WORDS_MAX];

    if (slots == 0 || slots > RIBBON_BITS / 2)
        return false;

    uint32_t stride = (ribbon_width(slots, 0) + 7) & ~7U, bands = slots / 64 + 2;
    for (uint32_t band = 0; band < bands; band++)
        for (uint32_t column = 0, first = 64 * band; column < stride; column++, first += slots)
            turned[band * stride + column] = first < RIBBON_BITS ? ribbon_bits(page, first) : 0;

    for (size_t i = 0; i < count; i++) {
        uint64_t state = ribbon_state(position_seed(keys[i]), load_le16(page + RIBBON_AT_SEED)),
                 sum = 0;
        struct equation equation = ribbon_equation(state, bounds, slots);
        const uint64_t *band = turned + equation.start / 64 * stride;
        unsigned shift = equation.start % 64;
        uint64_t here = equation.slots << shift, beyond = equation.slots >> 1 >> (63 - shift);
        __m512i low = _mm512_set1_epi64((long long)here);
        __m512i high = _mm512_set1_epi64((long long)beyond);

        for (uint32_t column = 0; column < stride; column += 8) {
            __m512i picked =
                _mm512_xor_si512(_mm512_and_si512(low, _mm512_load_si512(band + column)),
                                 _mm512_and_si512(high, _mm512_load_si512(band + stride + column)));
            sum |=
                (uint64_t)_mm512_test_epi64_mask(_mm512_popcnt_epi64(picked), _mm512_set1_epi64(1))
                << column;
        }
        found[i] = (sum ^ equation.fingerprint) << (64 - ribbon_width(slots, equation.start)) == 0;
    }
    return true;
}

bool tuned_ribbon_test(const uint8_t *page, const struct key *keys, size_t count, bool *found)
{
    if (count >= WIDE_KEYS_MIN && can_count() && __builtin_cpu_supports("avx512vpopcntdq") &&
        test_widely(page, keys, count, found))
        return true;
    return can_count() && test_counting(page, keys, count, found);
}

#endif
