/* SPDX-License-Identifier: BSD-3-Clause */
/* Integers in a fixed byte order, at any alignment. */
#ifndef BLOOMPW_FILTER_BYTES_H
#define BLOOMPW_FILTER_BYTES_H

#include <endian.h>
#include <stdint.h>
#include <string.h>

#define COUNT_OF(array) (sizeof(array) / sizeof((array)[0]))

static inline uint64_t load_le(const void *from, size_t size)
{
    uint64_t value = 0;

    memcpy(&value, from, size);
    return le64toh(value);
}

#define load_le16(from) ((uint16_t)load_le(from, 2))
#define load_le32(from) ((uint32_t)load_le(from, 4))
#define load_le64(from) load_le(from, 8)
#define load_be64(from) __builtin_bswap64(load_le64(from))

#endif
