/* SPDX-License-Identifier: BSD-3-Clause */
#include "lists/tuned/tuned.h"

#ifdef __x86_64__

#include "filter/bytes.h"

#include <cpuid.h>
#include <immintrin.h>

static inline __m128i load(const void *from)
{
    return _mm_loadu_si128(from);
}

static inline __m128i is_between(__m128i bytes, char first, char last)
{
    return _mm_and_si128(_mm_cmpgt_epi8(bytes, _mm_set1_epi8((char)(first - 1))),
                         _mm_cmplt_epi8(bytes, _mm_set1_epi8((char)(last + 1))));
}

/* Four words of the padded block, with the first in the highest lane. */
INLINE_KERNEL("ssse3")
__m128i load_quarter(const struct sha1_job *job, size_t quarter, __m128i case_bit)
{
    const __m128i places = _mm_setr_epi8(0, 1, 2, 3, 4, 5, 6, 7, 8, 9, 10, 11, 12, 13, 14, 15);
    const __m128i reverse = _mm_set_epi8(0, 1, 2, 3, 4, 5, 6, 7, 8, 9, 10, 11, 12, 13, 14, 15);
    __m128i length = _mm_cvtsi32_si128(quarter == 3 ? (int)job->size * 8 : 0);

    if (job->size < 16 * quarter)
        return length;

    __m128i end = _mm_set1_epi8((char)(job->size - 16 * quarter));
    __m128i bytes = _mm_and_si128(load(job->bytes + 16 * quarter), _mm_cmplt_epi8(places, end));
    __m128i stop = _mm_and_si128(_mm_cmpeq_epi8(places, end), _mm_set1_epi8(-128));
    bytes = _mm_or_si128(bytes, _mm_and_si128(is_between(bytes, 'A', 'Z'), case_bit));
    return _mm_or_si128(_mm_shuffle_epi8(_mm_or_si128(bytes, stop), reverse), length);
}

/* With the SHA instructions, two messages at a time hide their latency. */
enum { SHA_LANES = 2 };

struct lane {
    __m128i state, earlier, words[4];
};

/* Four of the eighty rounds. `step` is a constant once the caller's loop is unrolled. */
INLINE_KERNEL("sha,ssse3") void four_rounds(struct lane *lane, int step)
{
    __m128i *w = lane->words;

    if (step >= 4)
        w[step % 4] = _mm_sha1msg2_epu32(
            _mm_xor_si128(_mm_sha1msg1_epu32(w[step % 4], w[(step + 1) % 4]), w[(step + 2) % 4]),
            w[(step + 3) % 4]);

    __m128i input = step == 0 ? _mm_add_epi32(_mm_set_epi32((int)0xC3D2E1F0, 0, 0, 0), w[0])
                              : _mm_sha1nexte_epu32(lane->earlier, w[step % 4]);
    lane->earlier = lane->state;
    lane->state = step < 5    ? _mm_sha1rnds4_epu32(lane->state, input, 0)
                  : step < 10 ? _mm_sha1rnds4_epu32(lane->state, input, 1)
                  : step < 15 ? _mm_sha1rnds4_epu32(lane->state, input, 2)
                              : _mm_sha1rnds4_epu32(lane->state, input, 3);
}

KERNEL("sha,ssse3") static void with_sha(const struct sha1_job *jobs, size_t count, bool lower)
{
    const __m128i initial = _mm_set_epi32(0x67452301, (int)0xEFCDAB89, (int)0x98BADCFE, 0x10325476);
    const __m128i case_bit = _mm_set1_epi8(lower ? 0x20 : 0);

    for (size_t first = 0; first < count; first += SHA_LANES) {
        const struct sha1_job *job[SHA_LANES] = {&jobs[first], &jobs[first + (first + 1 < count)]};
        struct lane lanes[SHA_LANES];

#pragma GCC unroll 2
        for (int i = 0; i < SHA_LANES; i++) {
            lanes[i].state = lanes[i].earlier = initial;
#pragma GCC unroll 4
            for (size_t quarter = 0; quarter < 4; quarter++)
                lanes[i].words[quarter] = load_quarter(job[i], quarter, case_bit);
        }
#pragma GCC unroll 20
        for (int step = 0; step < 20; step++) {
            four_rounds(&lanes[0], step);
            four_rounds(&lanes[1], step);
        }
        /* A key needs only the first four of the digest's five words. */
#pragma GCC unroll 2
        for (int i = 0; i < SHA_LANES; i++)
            _mm_storeu_si128((__m128i *)job[i]->key,
                             _mm_shuffle_epi32(_mm_add_epi32(lanes[i].state, initial), 0x4E));
    }
}

/* Each lane of a vector hashes a message of its own. With AVX-512, that is faster still. */
enum { LANES = 16 };
typedef uint32_t wide __attribute__((vector_size(4 * LANES)));

#define ROTATE(x, bits) ((x) << (bits) | (x) >> (32 - (bits)))

/* Word i of every message goes into words[i]. */
INLINE_KERNEL("ssse3") void transpose(const struct sha1_job *jobs, __m128i case_bit, wide words[16])
{
    size_t sizes = 0;

    for (size_t i = 0; i < LANES; i++)
        sizes |= jobs[i].size;
    for (size_t quarter = 0; quarter < 4 && 16 * quarter <= sizes; quarter++) {
        for (size_t group = 0; group < LANES / 4; group++) {
            __m128 rows[4];
#pragma GCC unroll 4
            for (size_t i = 0; i < 4; i++)
                rows[i] = _mm_castsi128_ps(load_quarter(&jobs[4 * group + i], quarter, case_bit));
            _MM_TRANSPOSE4_PS(rows[0], rows[1], rows[2], rows[3]);
#pragma GCC unroll 4
            for (size_t i = 0; i < 4; i++)
                _mm_store_ps((float *)&words[4 * quarter + 3 - i] + 4 * group, rows[i]);
        }
    }
    for (size_t i = 0; i < LANES; i++)
        words[15][i] = (uint32_t)jobs[i].size * 8;
}

INLINE_KERNEL("ssse3") void hash_lanes(const struct sha1_job *jobs, __m128i case_bit)
{
    static const uint32_t initial[] = {0x67452301, 0xEFCDAB89, 0x98BADCFE, 0x10325476, 0xC3D2E1F0};
    wide w[16], zero = {0};
    wide a = zero + initial[0], b = zero + initial[1], c = zero + initial[2], d = zero + initial[3],
         e = zero + initial[4];

#pragma GCC unroll 16
    for (size_t i = 0; i < 16; i++)
        w[i] = zero;
    transpose(jobs, case_bit, w);
#pragma GCC unroll 80
    for (int t = 0; t < 80; t++) {
        if (t >= 16) {
            wide x = w[(t - 3) % 16] ^ w[(t - 8) % 16] ^ w[(t - 14) % 16] ^ w[t % 16];
            w[t % 16] = ROTATE(x, 1);
        }
        wide f = t < 20   ? (d ^ (b & (c ^ d))) + 0x5A827999
                 : t < 40 ? (b ^ c ^ d) + 0x6ED9EBA1
                 : t < 60 ? ((b & c) | (d & (b | c))) + 0x8F1BBCDC
                          : (b ^ c ^ d) + 0xCA62C1D6;
        wide next = f + e + w[t % 16] + ROTATE(a, 5);
        e = d;
        d = c;
        c = ROTATE(b, 30);
        b = a;
        a = next;
    }

    const wide sums[] = {a + initial[0], b + initial[1], c + initial[2], d + initial[3]};
    for (size_t i = 0; i < LANES; i++)
        *jobs[i].key = (struct key){.high = (uint64_t)sums[0][i] << 32 | sums[1][i],
                                    .low = (uint64_t)sums[2][i] << 32 | sums[3][i]};
}

INLINE_KERNEL("ssse3") void with_lanes(const struct sha1_job *jobs, size_t count, bool lower)
{
    struct sha1_job last[LANES]; /* spare lanes repeat a message */

    for (size_t first = 0; first < count; first += LANES) {
        bool whole = count - first >= LANES;
        for (size_t i = 0; !whole && i < LANES; i++)
            last[i] = jobs[first + i < count ? first + i : first];
        hash_lanes(whole ? jobs + first : last, _mm_set1_epi8(lower ? 0x20 : 0));
    }
}

KERNEL("avx512f") static void with_avx512(const struct sha1_job *jobs, size_t count, bool lower)
{
    with_lanes(jobs, count, lower);
}

KERNEL("avx2") static void with_avx2(const struct sha1_job *jobs, size_t count, bool lower)
{
    with_lanes(jobs, count, lower);
}

sha1_kernel *tuned_sha1(unsigned rank)
{
    unsigned a, b, c, d;
    bool has_sha = __get_cpuid_count(7, 0, &a, &b, &c, &d) && (b & bit_SHA);
    sha1_kernel *const kernels[] = {
        __builtin_cpu_supports("avx512f") ? with_avx512 : NULL,
        has_sha && __builtin_cpu_supports("ssse3") ? with_sha : NULL,
        __builtin_cpu_supports("avx2") ? with_avx2 : NULL,
    };

    for (size_t i = 0; i < COUNT_OF(kernels); i++)
        if (kernels[i] && rank-- == 0)
            return kernels[i];
    return NULL;
}

#endif
