/* SPDX-License-Identifier: BSD-3-Clause */
/* What became of the lines that were read. */
#ifndef BLOOMPW_UTIL_TALLY_H
#define BLOOMPW_UTIL_TALLY_H

#include <stdint.h>

enum fate {
    FATE_KEPT,
    FATE_BLANK,
    FATE_COMMENT,
    FATE_HEADING,
    FATE_TOO_LONG,
    FATE_BINARY,
    FATE_PADDING,
    FATE_RARE,
    FATES,
};

struct tally {
    uint64_t lines[FATES];
    uint64_t readings;  /* entries beyond one for each line that was kept */
    uint64_t recoded;   /* kept, and neither UTF-8 nor in an encoding that was given */
    uint64_t undecoded; /* those of them that uchardet found no encoding for */
};

void tally_add(struct tally *sum, const struct tally *part);

#endif
