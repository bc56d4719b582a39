/* SPDX-License-Identifier: BSD-3-Clause */
#include "builder/sorted.h"

#include "filter/place.h"
#include "util/system.h"

#include <unistd.h>

bool backlog_add(struct backlog *backlog, const struct key *keys, size_t count)
{
    if (backlog->fd < 0)
        backlog->fd = open_unlinked(backlog->temp_dir);
    if (!write_at(backlog->fd, keys, count * sizeof *keys, backlog->count * sizeof *keys))
        return false;
    backlog->count += count;
    return true;
}

bool backlog_read(const struct backlog *backlog, uint64_t first, size_t count, struct key *keys,
                  struct error *error)
{
    return read_at(backlog->fd, keys, count * sizeof *keys, first * sizeof *keys) ||
           fail_errno(error, "%s: cannot read a spill file", backlog->temp_dir);
}

bool backlog_find(const struct backlog *backlog, uint64_t block, uint64_t blocks, uint64_t *count,
                  struct error *error)
{
    *count = 0;
    for (uint64_t end = backlog->count; *count < end;) {
        uint64_t middle = *count + (end - *count) / 2;
        struct key key;

        if (!backlog_read(backlog, middle, 1, &key, error))
            return false;
        if (multiply_high(key.high, blocks) < block)
            *count = middle + 1;
        else
            end = middle;
    }
    return true;
}

void backlog_close(struct backlog *backlog)
{
    if (backlog->fd >= 0)
        close(backlog->fd);
    backlog->fd = -1;
}
