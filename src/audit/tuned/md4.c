/* SPDX-License-Identifier: BSD-3-Clause */
/* One source, in gcc's vector types, is compiled for each set of instructions. */
#include "audit/tuned/md4.h"

#include "lists/tuned/tuned.h"

/* False unless the text is short and ASCII, as nearly all are. */
static bool take_ascii(struct span text, struct units *units)
{
    const uint8_t *bytes = (const uint8_t *)text.bytes;
    uint32_t all = 0;

    if (text.size > UNITS_MAX)
        return false;
    for (size_t word = 0; word < text.size / 2; word++)
        all |= units->words[word] = bytes[2 * word] | (uint32_t)bytes[2 * word + 1] << 16;
    if (text.size % 2)
        all |= units->words[text.size / 2] = bytes[text.size - 1];
    units->count = (uint32_t)text.size;
    return (all & 0x800080) == 0;
}

void units_of(struct span text, struct units *units)
{
    *units = (struct units){.count = 0};
    if (take_ascii(text, units))
        return;
    *units = (struct units){.count = 0};
    for (size_t at = 0; at < text.size; units->count++) {
        int32_t point = text_next(text.bytes, text.size, &at);

        if (point < 0 || point > 0xFFFF || units->count == UNITS_MAX) {
            units->count = UNITS_MAX + 1;
            return;
        }
        units->words[units->count / 2] |= (uint32_t)point << 16 * (units->count % 2);
    }
}

void rows_add(struct rows *rows, struct span tail)
{
    size_t row = rows->count++;
    struct units *units = &rows->latest;

    units_of(tail, units);
    if (units->count <= UNITS_MAX) /* the first bit of MD4's padding */
        units->words[units->count / 2] |= 0x80U << 16 * (units->count % 2);
#pragma GCC unroll 16
    for (size_t word = 0; word < TEXT_WORDS; word++)
        rows->groups[row / LANES].words[0][TEXT_WORDS + word][row % LANES] = units->words[word];
    rows->counts[row] = units->count;
    rows->longest = units->count > rows->longest ? units->count : rows->longest;
}

void rows_finish(struct rows *rows)
{
    for (size_t group = 0; group * LANES < rows->count; group++) {
        uint32_t(*even)[LANES] = rows->groups[group].words[0];
        uint32_t(*odd)[LANES] = rows->groups[group].words[1];

        for (size_t word = TEXT_WORDS; word < 2 * (size_t)TEXT_WORDS; word++)
            for (size_t lane = 0; lane < LANES; lane++)
                odd[word][lane] = even[word][lane] << 16 | even[word - 1][lane] >> 16;
    }
}

typedef uint32_t lanes __attribute__((vector_size(4 * LANES)));

#define ROTATE(x, by) ((x) << (by) | (x) >> (32 - (by)))
#define STEP(a, mixed, word, by) ((a) += (word) + (mixed), (a) = ROTATE(a, by))

/* The three rounds of RFC 1320. */
#define FIRST(a, b, c, d, word, by) STEP(a, (d) ^ ((b) & ((c) ^ (d))), word, by)
#define SECOND(a, b, c, d, word, by)                                                               \
    STEP(a, (c) ^ (((b) ^ (c)) & ((c) ^ (d))), (word) + 0x5A827999, by)
#define THIRD(a, b, c, d, word, by) STEP(a, (b) ^ (c) ^ (d), (word) + 0x6ED9EBA1, by)

#define FOUR(round, first, second, third, fourth, by_a, by_d, by_c, by_b)                          \
    (round(a, b, c, d, w[first], by_a), round(d, a, b, c, w[second], by_d),                        \
     round(c, d, a, b, w[third], by_c), round(b, c, d, a, w[fourth], by_b))

#define START_A 0x67452301

/* The block of each lane: its text, and the number of its bits. `head` has each word in all lanes.
 */
static inline __attribute__((always_inline)) void load_blocks(const lanes *head,
                                                              uint32_t head_units,
                                                              const struct rows *rows, size_t first,
                                                              lanes w[16])
{
    const uint32_t(*tails)[LANES] =
        rows->groups[first / LANES].words[head_units % 2] + TEXT_WORDS - head_units / 2;

#pragma GCC unroll 16
    for (size_t word = 0; word < TEXT_WORDS; word++) {
        memcpy(&w[word], tails[word], sizeof *w);
        w[word] |= head[word];
    }
    memcpy(&w[14], rows->counts + first, sizeof *w);
    w[14] = (w[14] + head_units) << 4;
    w[15] = (lanes){0};
}

static inline __attribute__((always_inline)) void
hash_rows(const struct units *head, const struct rows *rows, uint32_t *beginnings)
{
    const lanes zero = {0};
    lanes spread[TEXT_WORDS];

    for (size_t word = 0; word < TEXT_WORDS; word++)
        spread[word] = zero + head->words[word];
    for (size_t first = 0; first < rows->count; first += LANES) {
        lanes w[16], a = zero + START_A, b = zero + 0xEFCDAB89, c = zero + 0x98BADCFE,
                     d = zero + 0x10325476;

        load_blocks(spread, head->count, rows, first, w);
        FOUR(FIRST, 0, 1, 2, 3, 3, 7, 11, 19);
        FOUR(FIRST, 4, 5, 6, 7, 3, 7, 11, 19);
        FOUR(FIRST, 8, 9, 10, 11, 3, 7, 11, 19);
        FOUR(FIRST, 12, 13, 14, 15, 3, 7, 11, 19);
        FOUR(SECOND, 0, 4, 8, 12, 3, 5, 9, 13);
        FOUR(SECOND, 1, 5, 9, 13, 3, 5, 9, 13);
        FOUR(SECOND, 2, 6, 10, 14, 3, 5, 9, 13);
        FOUR(SECOND, 3, 7, 11, 15, 3, 5, 9, 13);
        FOUR(THIRD, 0, 8, 4, 12, 3, 9, 11, 15);
        FOUR(THIRD, 2, 10, 6, 14, 3, 9, 11, 15);
        FOUR(THIRD, 1, 9, 5, 13, 3, 9, 11, 15);
        /* The last three steps do not change the hash's beginning. */
        THIRD(a, b, c, d, w[3], 3);
        a += START_A;
        memcpy(beginnings + first, &a, sizeof a);
    }
}

static void portably(const struct units *head, const struct rows *rows, uint32_t beginnings[ROWS])
{
    hash_rows(head, rows, beginnings);
}

#ifdef __x86_64__
KERNEL("avx2")
static void with_avx2(const struct units *head, const struct rows *rows, uint32_t beginnings[ROWS])
{
    hash_rows(head, rows, beginnings);
}

KERNEL("avx512f")
static void with_avx512(const struct units *head, const struct rows *rows,
                        uint32_t beginnings[ROWS])
{
    hash_rows(head, rows, beginnings);
}
#endif

nt_kernel *nt_kernel_of(unsigned rank)
{
#ifdef __x86_64__
    if (!portable_code_only && __builtin_cpu_supports("avx512f") && rank-- == 0)
        return with_avx512;
    if (!portable_code_only && __builtin_cpu_supports("avx2") && rank-- == 0)
        return with_avx2;
#endif
    return rank == 0 ? portably : NULL;
}
