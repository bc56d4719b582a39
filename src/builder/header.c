/* SPDX-License-Identifier: BSD-3-Clause */
#include "builder/header.h"

uint64_t header_encode(const struct header *header, uint8_t page[PAGE_BYTES])
{
    uint64_t rate_bits;

    memcpy(&rate_bits, &header->target_rate, sizeof rate_bits);
    memset(page, 0, PAGE_BYTES);
    memcpy(page, FILTER_MAGIC, MAGIC_BYTES);
    store_le32(page + AT_VERSION, FORMAT_VERSION);
    store_le32(page + AT_STRUCTURE,
               header->geometry.compact ? STRUCTURE_RIBBON : STRUCTURE_BLOCKED_BLOOM);
    store_le32(page + AT_KIND, header->kind);
    store_le32(page + AT_PLACEMENT, header->scattered);
    store_le64(page + AT_BLOCKS, header->geometry.blocks);
    store_le64(page + AT_BLOCK_BYTES, header->geometry.block_bytes);
    store_le64(page + AT_TABLES, header->geometry.tables);
    store_le64(page + AT_TABLE_BITS, header->geometry.table_bits);
    store_le64(page + AT_ENTRIES, header->entries);
    store_le64(page + AT_CAPACITY, header->capacity);
    store_le64(page + AT_TARGET_RATE, rate_bits);
    store_le64(page + AT_IDENTITY, header->identity);
    store_le64(page + AT_MISSING_RANGES, header->missing_ranges);
    store_le64(page + AT_SOURCES, header->sources);
    store_le64(page + AT_PREFIXES, header->prefixes);

    uint64_t seal = checksum_continue(0, page, AT_CHECKSUM);
    store_le64(page + AT_CHECKSUM, seal);
    return seal;
}
