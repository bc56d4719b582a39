/* SPDX-License-Identifier: BSD-3-Clause */
/* The header and the checksums of format 1. bloompw-filter(5) is the specification. */
#ifndef BLOOMPW_FILTER_FORMAT_H
#define BLOOMPW_FILTER_FORMAT_H

#include "filter/fault.h"
#include "filter/key.h"

enum {
    FORMAT_VERSION = 1,
    PAGE_BYTES = 4096, /* the header, a default block, and one step of a block's checksum */
    MAGIC_BYTES = 8,
    CHECKSUM_BYTES = 8,
    TABLES_MAX = 64,
    BLOCK_BYTES_MAX = 1 << 30,
};

#define FILTER_MAGIC "\211BLOOMPW"
#define FILE_BYTES_MAX (UINT64_C(1) << 60)

struct geometry {
    uint64_t blocks;
    uint64_t block_bytes; /* tables, padding and checksum */
    uint64_t tables;
    uint64_t table_bits;
    bool compact; /* each block is a ribbon filter, and has no tables */
};

struct header {
    enum key_kind kind;
    bool scattered; /* keys pass through key_scatter() first */
    struct geometry geometry;
    uint64_t entries;
    uint64_t capacity;       /* the entries it was sized for */
    double target_rate;      /* the rate it was sized for; 0 if it was sized another way */
    uint64_t identity;       /* tells this filter's blocks from those of a look-alike */
    uint64_t missing_ranges; /* of Pwned Passwords, which `fetch` was allowed to leave out */
    uint64_t sources;        /* 0, or a digest of the lists from which `update` made it */
    uint64_t prefixes;       /* that its hashes cover, if they were a partial dump; or 0 */
};

/* So many hashes come only from a collection of breaches, such as Pwned Passwords. */
static inline bool is_of_breaches(const struct header *header)
{
    return header->kind != KEY_FOLDED && header->entries >= 1000000;
}

/* Returns FAULT_NONE only for a header whose geometry is safe to compute with. */
enum fault_kind header_decode(const uint8_t page[PAGE_BYTES], struct header *header,
                              uint64_t *seal);

bool geometry_is_valid(const struct geometry *geometry);

/* Continues a block's checksum, which starts as its index. Split data only at whole pages. */
uint64_t checksum_continue(uint64_t sum, const uint8_t *data, size_t size);

/* Where a block starts. The index one past the last block gives the file's size. */
static inline uint64_t block_offset(const struct geometry *geometry, uint64_t index)
{
    return PAGE_BYTES + index * geometry->block_bytes;
}

static inline uint64_t file_bytes(const struct geometry *geometry)
{
    return block_offset(geometry, geometry->blocks);
}

/* The header's bytes, for its reader and its writer. */
enum { STRUCTURE_BLOCKED_BLOOM = 1, STRUCTURE_RIBBON = 2 };

enum {
    AT_VERSION = 8,
    AT_STRUCTURE = 12,
    AT_KIND = 16,
    AT_PLACEMENT = 20,
    AT_BLOCKS = 24,
    AT_BLOCK_BYTES = 32,
    AT_TABLES = 40,
    AT_TABLE_BITS = 48,
    AT_ENTRIES = 56,
    AT_CAPACITY = 64,
    AT_TARGET_RATE = 72,
    AT_IDENTITY = 80,
    AT_MISSING_RANGES = 88,
    AT_SOURCES = 96,
    AT_PREFIXES = 104,
    AT_CHECKSUM = PAGE_BYTES - CHECKSUM_BYTES,
};

/* The chance of a false hit with `entries` keys, averaged over the Poisson loads of the blocks. */
double expected_rate(const struct geometry *geometry, uint64_t entries);

#endif
