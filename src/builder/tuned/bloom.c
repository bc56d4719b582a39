/* SPDX-License-Identifier: BSD-3-Clause */
#include "builder/tuned/tuned.h"

#ifdef __x86_64__

#include "util/units.h"

#include <immintrin.h>

enum { DRAWS = 5, TABLE_BITS_MAX = 2047 };

/* next_position() in one instruction; compilers make two multiplications of it. */
static inline uint64_t draw(uint64_t *word, uint64_t table_bits)
{
    uint64_t position, rest = *word;

    __asm__("mulq %2" : "+a"(rest), "=d"(position) : "r"(table_bits) : "cc");
    *word = rest;
    return position;
}

static void flag_singly(uint8_t *flags, uint64_t size, uint64_t *seeds, size_t count)
{
    for (size_t i = 0; i < count; i++) {
        uint64_t word = next_word(&seeds[i]);
#pragma GCC unroll 5
        for (uint64_t j = 0; j < DRAWS; j++)
            (flags + j * size)[draw(&word, size)] = 0xFF;
    }
}

/* With AVX-512, the same steps for eight keys at a time. */
enum { LANES = 8 };
typedef uint64_t wide __attribute__((vector_size(8 * LANES), aligned(8), may_alias));
#define WIDE KERNEL("avx512f,avx512dq,avx512bw")

static bool has_wide(void)
{
    return __builtin_cpu_supports("avx512dq") && __builtin_cpu_supports("avx512bw");
}

WIDE static inline wide mix_wide(wide x)
{
    x = (x ^ (x >> 30)) * MIX_FIRST;
    x = (x ^ (x >> 27)) * MIX_SECOND;
    return x ^ (x >> 31);
}

/* A word as two halves, each in the lower 32 bits of a lane. The upper bits are ignored. */
struct halves {
    wide high, low;
};

WIDE static inline wide times(wide half, uint64_t factor)
{
    return (wide)_mm512_mul_epu32((__m512i)half, _mm512_set1_epi64((long long)factor));
}

WIDE static inline struct halves halves_of(wide words)
{
    return (struct halves){.high = words >> 32, .low = words};
}

WIDE static inline wide draw_wide(struct halves *words, uint64_t table_bits)
{
    words->low = times(words->low, table_bits);
    words->high = times(words->high, table_bits) + (words->low >> 32);
    return words->high >> 32;
}

WIDE static inline wide seeds_of(const struct key *keys)
{
    const wide evens = {0, 2, 4, 6, 8, 10, 12, 14};
    __m512i a = _mm512_loadu_si512(keys), b = _mm512_loadu_si512(keys + LANES / 2);

    return (wide)_mm512_permutex2var_epi64(a, (__m512i)(evens + 1), b) +
           mix_wide((wide)_mm512_permutex2var_epi64(a, (__m512i)evens, b));
}

WIDE static void seed_widely(const struct key *keys, size_t count, uint64_t *seeds)
{
    for (size_t i = 0; i < count; i += LANES)
        *(wide *)&seeds[i] = seeds_of(keys + i);
}

/* Packs whole vectors of flags into bits, and returns how many flags that was. */
WIDE static size_t pack_widely(const uint8_t *flags, size_t count, uint8_t *bits)
{
    for (size_t i = 0; i + 64 <= count; i += 64)
        store_le64(bits + i / 8,
                   load_le64(bits + i / 8) | _mm512_movepi8_mask(_mm512_load_si512(flags + i)));
    return count - count % 64;
}

/* `count` is a multiple of LANES. Each loop is short, so the processor overlaps its rounds. */
WIDE static void flag_widely(uint8_t *flags, uint64_t size, uint64_t *seeds, size_t count)
{
    enum { STEP = 16 * LANES };
    _Alignas(64) uint64_t words[STEP], positions[STEP * DRAWS];

    for (size_t step; count > 0; count -= step, seeds += step) {
        step = count < STEP ? count : STEP;
        for (size_t i = 0; i < step; i += LANES)
            *(wide *)&words[i] = mix_wide(*(wide *)&seeds[i] += SEED_STEP);
        for (size_t i = 0; i < step; i += LANES) {
            struct halves word = halves_of(*(wide *)&words[i]);
#pragma GCC unroll 5
            for (size_t j = 0; j < DRAWS; j++)
                *(wide *)&positions[i * DRAWS + j * LANES] = draw_wide(&word, size) + j * size;
        }
        for (const uint64_t *at = positions; at < positions + step * DRAWS; at += DRAWS * LANES)
#pragma GCC unroll 40
            for (size_t j = 0; j < DRAWS * LANES; j++)
                flags[at[j]] = 0xFF;
    }
}

/* A whole table fits in four registers, where a permutation finds eight bits faster than loads. */
enum { WINDOW_BYTES = 4 * sizeof(wide) };

WIDE static inline wide bits_at(const uint8_t *window, wide bits)
{
    const __m512i index = (__m512i)(bits >> 6);
    __m512i lower = _mm512_permutex2var_epi64(_mm512_loadu_si512(window), index,
                                              _mm512_loadu_si512(window + 64));
    __m512i upper = _mm512_permutex2var_epi64(_mm512_loadu_si512(window + 128), index,
                                              _mm512_loadu_si512(window + 192));
    __mmask8 is_upper = _mm512_test_epi64_mask(index, _mm512_set1_epi64(16));

    return (wide)_mm512_rorv_epi64(_mm512_mask_blend_epi64(is_upper, lower, upper), (__m512i)bits);
}

/* `count` is from LANES to TEST_KEYS_MAX, and the keys share the block. */
enum { TEST_KEYS_MAX = 32 * LANES };

WIDE static void test_widely(const uint8_t *block, const struct geometry *geometry,
                             const struct key *keys, size_t count, bool *found)
{
    const uint64_t size = geometry->table_bits, last = geometry->block_bytes - WINDOW_BYTES;

    struct {
        wide seeds, all;
        struct halves word;
    } groups[TEST_KEYS_MAX / LANES];
    size_t used = (count + LANES - 1) / LANES;

    /* The last group overlaps the one before it. */
    for (size_t i = 0; i < used; i++) {
        groups[i].seeds = seeds_of(keys + least_of(i * LANES, count - LANES));
        groups[i].all = (wide){0} + 1;
    }
    for (uint64_t table = 0; table < geometry->tables; table++) {
        uint64_t start = least_of(table * size / 8, last);
        for (size_t i = 0; table % DRAWS == 0 && i < used; i++)
            groups[i].word = halves_of(mix_wide(groups[i].seeds += SEED_STEP));
        for (size_t i = 0; i < used; i++)
            groups[i].all &= bits_at(block + start,
                                     draw_wide(&groups[i].word, size) + (table * size - 8 * start));
    }
    for (size_t i = 0; i < used; i++)
        _mm_storel_epi64((__m128i *)(found + least_of(i * LANES, count - LANES)),
                         _mm512_cvtepi64_epi8((__m512i)groups[i].all));
}

/*
 * Setting a bit is a load, an OR and a store; setting a byte is one store. So five tables at a time
 * are filled as bytes, which stay in the first-level cache, and are then packed into bits.
 */
bool tuned_bloom_insert(uint8_t *block, const struct geometry *geometry, const struct key *keys,
                        size_t count)
{
    const uint64_t size = geometry->table_bits;
    _Alignas(64) uint8_t flags[DRAWS * TABLE_BITS_MAX + 32];
    _Alignas(64) uint64_t seeds[TUNED_KEYS_MAX];
    size_t widely = has_wide() ? count - count % LANES : 0;

    if (draws_per_word(size) != DRAWS)
        return false;
    if (widely > 0)
        seed_widely(keys, widely, seeds);
    for (size_t i = widely; i < count; i++)
        seeds[i] = position_seed(keys[i]);
    for (uint64_t table = 0; table < geometry->tables; table += DRAWS) {
        uint64_t tables = geometry->tables - table < DRAWS ? geometry->tables - table : DRAWS;
        uint64_t first = table * size, end = first % 16 + tables * size;
        uint8_t *at = flags + first % 16, *bits = block + first / 16 * 2;

        memset(flags, 0, end + 16);
        if (widely > 0)
            flag_widely(at, size, seeds, widely);
        flag_singly(at, size, seeds + widely, count - widely);
        memset(flags + end, 0, 16); /* draws beyond the last table */
        for (uint64_t flag = widely > 0 ? pack_widely(flags, end, bits) : 0; flag < end;
             flag += 16) {
            uint16_t packed;
            memcpy(&packed, bits + flag / 8, sizeof packed);
            packed |= (uint16_t)_mm_movemask_epi8(_mm_load_si128((const __m128i *)(flags + flag)));
            memcpy(bits + flag / 8, &packed, sizeof packed);
        }
    }
    return true;
}

/* Tests `count` tables without a branch. The checksum makes the last word readable. */
static inline __attribute__((always_inline)) bool
all_set(const uint8_t *block, uint64_t base, uint64_t word, uint64_t size, uint64_t count)
{
    uint64_t all = 1;

#pragma GCC unroll 5
    for (uint64_t i = 0; i < count; i++, base += size) {
        uint64_t bit = base + draw(&word, size);
        all &= load_le64(block + bit / 64 * 8) >> bit % 64;
    }
    return all;
}

KERNEL("bmi2")
static void test_singly(const uint8_t *block, const struct geometry *geometry,
                        const struct key *keys, size_t count, bool *found)
{
    const uint64_t size = geometry->table_bits, rest = geometry->tables % DRAWS;
    const uint64_t end = (geometry->tables - rest) * size;

    for (size_t i = 0; i < count; i++) {
        uint64_t seed = position_seed(keys[i]), base = 0;

        while (base < end && all_set(block, base, next_word(&seed), size, DRAWS))
            base += DRAWS * size;
        found[i] = base == end && (rest == 0 || all_set(block, base, next_word(&seed), size, rest));
    }
}

bool tuned_bloom_test(const uint8_t *block, const struct geometry *geometry, const struct key *keys,
                      size_t count, bool *found)
{
    if (draws_per_word(geometry->table_bits) != DRAWS || !__builtin_cpu_supports("bmi2"))
        return false;

    bool fits = has_wide() && geometry->block_bytes >= WINDOW_BYTES &&
                geometry->table_bits + 7 <= 8 * WINDOW_BYTES;
    for (size_t some; count > 0; keys += some, found += some, count -= some) {
        some = least_of(count, TEST_KEYS_MAX);
        (fits && some >= LANES ? test_widely : test_singly)(block, geometry, keys, some, found);
    }
    return true;
}

#endif
