/* SPDX-License-Identifier: BSD-3-Clause */
#include "lists/tuned/tuned.h"

#ifdef __x86_64__

#include <immintrin.h>

bool tuned_lines_are_available(void)
{
    return __builtin_cpu_supports("avx2");
}

INLINE_KERNEL("avx2") __m256i load_32(const char *from)
{
    return _mm256_loadu_si256((const void *)from);
}

/* Unsigned: bytes - first <= span. */
INLINE_KERNEL("avx2") __m256i is_within(__m256i bytes, char first, char span)
{
    __m256i offsets = _mm256_sub_epi8(bytes, _mm256_set1_epi8(first));

    return _mm256_cmpeq_epi8(_mm256_min_epu8(offsets, _mm256_set1_epi8(span)), offsets);
}

/* Makes a key of 32 bytes. Returns a bit for each of them that is no hexadecimal digit. */
INLINE_KERNEL("avx2") uint32_t read_32(const char *digits, struct key *key)
{
    const __m256i gather = _mm256_broadcastsi128_si256(
        _mm_setr_epi8(14, 12, 10, 8, 6, 4, 2, 0, 0, 0, 0, 0, 0, 0, 0, 0));
    __m256i bytes = load_32(digits);
    __m256i letters = is_within(_mm256_or_si256(bytes, _mm256_set1_epi8(0x20)), 'a', 5);
    __m256i values = _mm256_add_epi8(_mm256_and_si256(bytes, _mm256_set1_epi8(0x0F)),
                                     _mm256_and_si256(letters, _mm256_set1_epi8(9)));
    __m256i halves =
        _mm256_shuffle_epi8(_mm256_maddubs_epi16(values, _mm256_set1_epi16(0x0110)), gather);

    _mm_storeu_si128((__m128i *)key,
                     _mm256_castsi256_si128(_mm256_permute4x64_epi64(halves, 0x08)));
    return ~(uint32_t)_mm256_movemask_epi8(_mm256_or_si256(letters, is_within(bytes, '0', 9)));
}

/* With under 32 digits, the end of the key means nothing, and 32 bytes must still be readable. */
INLINE_KERNEL("avx2") bool read_hex(const char *digits, size_t size, struct key *key)
{
    uint64_t wrong = read_32(digits, key);
    struct key unused;

    if (size > 32)
        wrong |= read_32(digits + size - 32, &unused);
    return wrong << (64 - size) == 0;
}

KERNEL("avx2") bool tuned_hex(const char *digits, size_t size, struct key *key)
{
    return read_hex(digits, size, key);
}

#define ONES UINT64_C(0x0101010101010101)

/* Up to seven digits, without a branch, since their number cannot be foreseen. */
static inline size_t count_digits(const char *text)
{
    uint64_t x = load_le64(text) ^ '0' * ONES;

    return (unsigned)__builtin_ctzll(((x | (x + 6 * ONES)) & 0xF0 * ONES) | ONES << 63) / 8;
}

static inline uint32_t value_of(const char *digits, size_t size)
{
    uint64_t x = (load_le64(digits) ^ '0' * ONES) << (64 - 8 * size);

    x = (x * 10 + (x >> 8)) & UINT64_C(0x00FF00FF00FF00FF);
    x = (x * 100 + (x >> 16)) & UINT64_C(0x0000FFFF0000FFFF);
    return (uint32_t)(x * 10000 + (x >> 32));
}

/* Moves past an LF or a CRLF at `end`. False if there is neither. */
static inline bool end_line(struct line_cursor *cursor, const char *end)
{
    if (end[0] == '\n')
        cursor->at = end + 1;
    else if (end[0] == '\r' && end[1] == '\n')
        cursor->at = end + 2;
    else
        return false;
    cursor->index++;
    return true;
}

KERNEL("avx2")
size_t tuned_hash_lines(struct line_cursor *cursor, struct hash_layout layout, struct key *keys,
                        struct tally *tally)
{
    struct line_cursor next = *cursor;
    size_t kept = 0, zero = 0;

    while (next.at < next.end && next.at[layout.digits] == ':' &&
           read_hex(next.at, layout.digits, &keys[kept])) {
        const char *digits = next.at + layout.digits + 1;
        size_t size = count_digits(digits);

        if (size == 0 || !end_line(&next, digits + size))
            break;
        if (layout.prefix != UINT32_MAX)
            keys[kept] = (struct key){.high = (uint64_t)layout.prefix << 44 | keys[kept].high >> 20,
                                      .low = keys[kept].high << 44 | keys[kept].low >> 20};
        if (layout.least <= (digits[0] != '0')) { /* the first digit settles it */
            kept++;
        } else {
            kept += value_of(digits, size) >= layout.least;
            zero += value_of(digits, size) == 0;
        }
    }
    tally->lines[FATE_PADDING] += zero;
    tally->lines[FATE_RARE] += next.index - cursor->index - kept - zero;
    *cursor = next;
    return kept;
}

/* A bit for each of 32 bytes that ends a line's usual part. */
INLINE_KERNEL("avx2") uint32_t find_unusual(const char *start, bool only_words)
{
    __m256i bytes = load_32(start);

    if (only_words)
        return ~(uint32_t)_mm256_movemask_epi8(
            _mm256_or_si256(is_within(_mm256_or_si256(bytes, _mm256_set1_epi8(0x20)), 'a', 25),
                            is_within(bytes, '0', 9)));
    /* As signed bytes, those outside ASCII are below the space too. */
    return (uint32_t)_mm256_movemask_epi8(_mm256_cmpgt_epi8(_mm256_set1_epi8(' '), bytes));
}

KERNEL("avx2")
size_t tuned_plain_lines(struct line_cursor *cursor, bool only_words, struct key *keys,
                         struct sha1_job *jobs, size_t room)
{
    struct line_cursor next = *cursor;
    size_t count = 0;

    while (count < room && next.at < next.end) {
        const char *start = next.at;
        size_t size = (size_t)__builtin_ctz(find_unusual(start, only_words) | UINT32_C(1) << 31);

        /* A space, "#" and "$" all come before "%". */
        if (size == 0 || start[0] < '%' || start[size - 1] == ' ' || !end_line(&next, start + size))
            break;
        jobs[count] = (struct sha1_job){.bytes = start, .size = size, .key = &keys[count]};
        count++;
    }
    *cursor = next;
    return count;
}

#endif
