/* SPDX-License-Identifier: BSD-3-Clause */
/* Lines that are not UTF-8 are read as Windows-1252. Is that what they are? */
#ifndef BLOOMPW_LISTS_ENCODING_WINDOWS1252_H
#define BLOOMPW_LISTS_ENCODING_WINDOWS1252_H

#include "lists/lines.h"
#include "util/report.h"

enum { LEGACY_SAMPLE_BYTES = 8192 };

struct legacy_lines {
    uint64_t foreign; /* those that no Western language would have: mostly not ASCII */
    size_t size;
    char sample[LEGACY_SAMPLE_BYTES];
};

void legacy_note_line(struct legacy_lines *legacy, struct span line);

void legacy_add(struct legacy_lines *sum, const struct legacy_lines *part);

/*
 * At the end of a file of `kept` entries, `recoded` of them such lines. Fails if it is surely in
 * another encoding, and warns if it may be.
 */
bool legacy_check(const struct legacy_lines *legacy, uint64_t recoded, uint64_t kept,
                  const char *name, struct error *error);

#endif
