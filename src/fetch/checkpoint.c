/* SPDX-License-Identifier: BSD-3-Clause */
#include "fetch/draft.h"

#include "util/system.h"

#include <unistd.h>

/* In this machine's byte order: on another, the sum fails and the download starts afresh. */
struct record {
    struct checkpoint checkpoint;
    uint64_t sum;
};

_Static_assert(sizeof(struct record) <= PAGE_BYTES, "it takes the place of the header");

static uint64_t sum_of(const struct checkpoint *checkpoint)
{
    return checksum_continue(FORMAT_VERSION, (const uint8_t *)checkpoint, sizeof *checkpoint);
}

bool checkpoint_save(const struct checkpoint *checkpoint, int fd)
{
    struct record record = {.checkpoint = *checkpoint, .sum = sum_of(checkpoint)};

    return fsync(fd) == 0 && write_at(fd, &record, sizeof record, 0);
}

bool checkpoint_load(struct checkpoint *checkpoint, int fd)
{
    struct record record;

    if (!read_at(fd, &record, sizeof record, 0) || record.sum != sum_of(&record.checkpoint))
        return false;
    *checkpoint = record.checkpoint;
    return true;
}
