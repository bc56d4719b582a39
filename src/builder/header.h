/* SPDX-License-Identifier: BSD-3-Clause */
/* Writing a filter's header. The module only reads one, with filter/format.h. */
#ifndef BLOOMPW_BUILDER_HEADER_H
#define BLOOMPW_BUILDER_HEADER_H

#include "filter/format.h"

/* Fills the page and returns its checksum, the seal that every block's checksum includes. */
uint64_t header_encode(const struct header *header, uint8_t page[PAGE_BYTES]);

#endif
