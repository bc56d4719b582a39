/* SPDX-License-Identifier: BSD-3-Clause */
/* Lines that are not UTF-8 are read as Windows-1252. Is that what they are? */
#ifndef BLOOMPW_LISTS_ENCODING_WINDOWS1252_H
#define BLOOMPW_LISTS_ENCODING_WINDOWS1252_H

#include "lists/lines.h"
#include "util/report.h"

enum { LEGACY_SAMPLE_BYTES = 8192, ENCODING_NAME_BYTES = 32 };

struct legacy_lines {
    uint64_t foreign; /* those that no Western language would have: mostly not ASCII */
    size_t size;
    char sample[LEGACY_SAMPLE_BYTES];
};

void legacy_note_line(struct legacy_lines *legacy, struct span line);

void legacy_add(struct legacy_lines *sum, const struct legacy_lines *part);

enum legacy_guess { IS_WESTERN, MAY_BE_FOREIGN, IS_FOREIGN };

/*
 * At the end of a file of `kept` entries, `recoded` of them such lines. Unless they are Western,
 * `likely` gets the name of their encoding, or "".
 */
enum legacy_guess legacy_check(const struct legacy_lines *legacy, uint64_t recoded, uint64_t kept,
                               char likely[ENCODING_NAME_BYTES]);

#endif
