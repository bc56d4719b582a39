/* SPDX-License-Identifier: BSD-3-Clause */
#include "lists/input/input_sum.h"

#include "util/units.h"

#include <string.h>

void summing_add(struct summing *summing, const char *bytes, size_t size)
{
    for (size_t part; size > 0; bytes += part, size -= part) {
        part = (size_t)least_of(size, PAGE_BYTES - summing->used);
        memcpy(summing->page + summing->used, bytes, part);
        summing->used = (summing->used + part) % PAGE_BYTES;
        if (summing->used == 0)
            summing->value = checksum_continue(summing->value, summing->page, PAGE_BYTES);
    }
}

uint64_t summing_end(const struct summing *summing)
{
    return checksum_continue(summing->value, summing->page, summing->used) | 1;
}
