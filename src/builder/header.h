/* SPDX-License-Identifier: BSD-3-Clause */
/* Writing a filter's header and its numbers. The module only reads them. */
#ifndef BLOOMPW_BUILDER_HEADER_H
#define BLOOMPW_BUILDER_HEADER_H

#include "filter/bytes.h"
#include "filter/format.h"

/* Fills the page and returns its checksum, the seal that every block's checksum includes. */
uint64_t header_encode(const struct header *header, uint8_t page[PAGE_BYTES]);
#define header_seal(header) header_encode(header, (uint8_t[PAGE_BYTES]){0})

static inline void store_le(void *to, uint64_t value, size_t size)
{
    value = htole64(value);
    memcpy(to, &value, size);
}

#define store_le16(to, value) store_le(to, value, 2)
#define store_le32(to, value) store_le(to, value, 4)
#define store_le64(to, value) store_le(to, value, 8)

#endif
