/* SPDX-License-Identifier: BSD-3-Clause */
/* A checksum of a file's bytes, which does not depend on the portions in which they are read. */
#ifndef BLOOMPW_LISTS_INPUT_INPUT_SUM_H
#define BLOOMPW_LISTS_INPUT_INPUT_SUM_H

#include "filter/format.h"

struct input_sum {
    bool is_wanted;
    uint64_t value; /* 0 until the whole file has been read */
};

/* Zero it to start. */
struct summing {
    uint64_t value;
    size_t used;
    uint8_t page[PAGE_BYTES];
};

void summing_add(struct summing *summing, const char *bytes, size_t size);

/* Never 0. */
uint64_t summing_end(const struct summing *summing);

#endif
