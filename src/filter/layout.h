/* SPDX-License-Identifier: BSD-3-Clause */
/* The header's bytes, for its reader and its writer. */
#ifndef BLOOMPW_FILTER_LAYOUT_H
#define BLOOMPW_FILTER_LAYOUT_H

#include "filter/format.h"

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
    AT_CHECKSUM = PAGE_BYTES - CHECKSUM_BYTES,
};

#endif
