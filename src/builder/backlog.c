/* SPDX-License-Identifier: BSD-3-Clause */
#include "builder/sorted.h"

#include "filter/place.h"
#include "util/confined/requests.h"
#include "util/memory.h"
#include "util/system.h"
#include "util/units.h"

#include <stdlib.h>
#include <string.h>
#include <unistd.h>

enum { MEMORY_KEYS = 1 << 16 };

void backlog_open(struct backlog *backlog, const char *temp_dir)
{
    *backlog = (struct backlog){
        .temp_dir = temp_dir, .first_keys = allocate(MEMORY_KEYS, sizeof(struct key)), .fd = -1};
}

/* How many of the keys from `first` on are in memory. */
static size_t in_memory(uint64_t first, size_t count)
{
    return (size_t)least_of(count, MEMORY_KEYS - least_of(first, MEMORY_KEYS));
}

static uint64_t offset_of(uint64_t key)
{
    return (key - MEMORY_KEYS) * sizeof(struct key);
}

bool backlog_add(struct backlog *backlog, const struct key *keys, size_t count)
{
    size_t held = in_memory(backlog->count, count);

    if (held > 0)
        memcpy(backlog->first_keys + backlog->count, keys, held * sizeof *keys);
    if (held < count && backlog->fd < 0)
        backlog->fd = open_scratch(backlog->temp_dir);
    if (held < count && !write_at(backlog->fd, keys + held, (count - held) * sizeof *keys,
                                  offset_of(backlog->count + held)))
        return false;
    backlog->count += count;
    return true;
}

bool backlog_read(const struct backlog *backlog, uint64_t first, size_t count, struct key *keys,
                  struct error *error)
{
    size_t held = in_memory(first, count);

    if (held > 0)
        memcpy(keys, backlog->first_keys + first, held * sizeof *keys);
    return held == count ||
           read_at(backlog->fd, keys + held, (count - held) * sizeof *keys,
                   offset_of(first + held)) ||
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
    if (backlog->first_keys && backlog->fd >= 0)
        close(backlog->fd);
    free(backlog->first_keys);
    backlog->first_keys = NULL;
}
