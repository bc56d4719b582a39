/* SPDX-License-Identifier: BSD-3-Clause */
#include "filter/format.h"

#include "filter/bytes.h"

#include <xxhash.h>
#ifdef HAVE_XXHASH_DISPATCH
#include <xxh_x86dispatch.h> /* the same function, with the widest instructions that there are */
#endif

uint64_t checksum_continue(uint64_t sum, const uint8_t *data, size_t size)
{
    for (size_t at = 0; at < size; at += PAGE_BYTES)
        sum = XXH3_64bits_withSeed(data + at, size - at < PAGE_BYTES ? size - at : PAGE_BYTES, sum);
    return sum;
}

bool geometry_is_valid(const struct geometry *g)
{
    if (g->block_bytes <= CHECKSUM_BYTES || g->block_bytes > BLOCK_BYTES_MAX || g->blocks < 1 ||
        g->blocks > FILE_BYTES_MAX / g->block_bytes)
        return false;
    if (g->compact)
        return g->block_bytes == PAGE_BYTES && g->tables == 0 && g->table_bits == 0;
    return g->tables >= 1 && g->tables <= TABLES_MAX && g->table_bits >= 1 &&
           g->table_bits <= (g->block_bytes - CHECKSUM_BYTES) * 8 / g->tables;
}

enum fault_kind header_decode(const uint8_t page[PAGE_BYTES], struct header *header, uint64_t *seal)
{
    uint32_t structure = load_le32(page + AT_STRUCTURE);
    uint32_t kind = load_le32(page + AT_KIND);
    uint32_t placement = load_le32(page + AT_PLACEMENT);
    uint64_t rate_bits = load_le64(page + AT_TARGET_RATE);

    if (memcmp(page, FILTER_MAGIC, MAGIC_BYTES) != 0)
        return FAULT_NOT_A_FILTER;
    *seal = load_le64(page + AT_CHECKSUM);
    if (*seal != checksum_continue(0, page, AT_CHECKSUM))
        return FAULT_HEADER;
    if (load_le32(page + AT_VERSION) != FORMAT_VERSION ||
        (structure != STRUCTURE_BLOCKED_BLOOM && structure != STRUCTURE_RIBBON) ||
        kind < KEY_FOLDED || kind > KEY_NTLM || placement > 1)
        return FAULT_UNSUPPORTED;

    *header = (struct header){
        .kind = (enum key_kind)kind,
        .scattered = placement == 1,
        .geometry = {.blocks = load_le64(page + AT_BLOCKS),
                     .block_bytes = load_le64(page + AT_BLOCK_BYTES),
                     .tables = load_le64(page + AT_TABLES),
                     .table_bits = load_le64(page + AT_TABLE_BITS),
                     .compact = structure == STRUCTURE_RIBBON},
        .entries = load_le64(page + AT_ENTRIES),
        .capacity = load_le64(page + AT_CAPACITY),
        .identity = load_le64(page + AT_IDENTITY),
        .missing_ranges = load_le64(page + AT_MISSING_RANGES),
        .sources = load_le64(page + AT_SOURCES),
        .prefixes = load_le64(page + AT_PREFIXES),
    };
    memcpy(&header->target_rate, &rate_bits, sizeof rate_bits);
    bool sane = geometry_is_valid(&header->geometry) && header->entries >= 1 &&
                header->capacity >= 1 && header->target_rate >= 0 && header->target_rate < 1;
    return sane ? FAULT_NONE : FAULT_HEADER;
}
