/* SPDX-License-Identifier: BSD-3-Clause */
#include "fetch/draft.h"

#include "builder/key_spread.h"
#include "util/memory.h"
#include "util/system.h"
#include "util/units.h"

#include <stdlib.h>
#include <unistd.h>

enum { READ_KEYS = 4096 };

_Static_assert(sizeof(struct checkpoint) <= PAGE_BYTES, "it takes the place of the header");

static uint64_t sum_of(const struct checkpoint *checkpoint)
{
    return checksum_continue(FORMAT_VERSION, (const uint8_t *)checkpoint,
                             offsetof(struct checkpoint, sum));
}

bool checkpoint_save(struct checkpoint *checkpoint, int fd)
{
    checkpoint->sum = sum_of(checkpoint);
    return fsync(fd) == 0 && write_at(fd, checkpoint, sizeof *checkpoint, 0);
}

bool checkpoint_load(struct checkpoint *checkpoint, int fd)
{
    return read_at(fd, checkpoint, sizeof *checkpoint, 0) && checkpoint->sum == sum_of(checkpoint);
}

static uint64_t first_block(const struct draft *draft, uint32_t prefix)
{
    return multiply_high((uint64_t)prefix << (64 - PREFIX_BITS), draft->geometry->blocks);
}

static uint64_t last_block(const struct draft *draft, uint32_t prefix)
{
    return multiply_high((uint64_t)prefix << (64 - PREFIX_BITS) | UINT64_MAX >> PREFIX_BITS,
                         draft->geometry->blocks);
}

static uint64_t held_offset(const struct draft *draft, uint64_t key)
{
    return file_bytes(draft->geometry) + key * sizeof(struct key);
}

static bool cannot_write(const struct draft *draft, struct error *error)
{
    return fail_errno(error, "%s: cannot write", draft->output->draft);
}

static bool hold(struct draft *draft, const struct key_list *range, struct error *error)
{
    struct checkpoint *state = draft->state;

    if (!write_at(draft->output->fd, range->keys, range->count * sizeof *range->keys,
                  held_offset(draft, state->held_keys)))
        return cannot_write(draft, error);
    state->held_keys += range->count;
    for (size_t i = 0; i < range->count; i++)
        state->held_sum += key_fingerprint(range->keys[i]);
    return true;
}

/* Adds the held keys of blocks `first` to `last`, and leaves all distinct and rising. */
static bool recall(struct draft *draft, uint64_t first, uint64_t last, struct key_list *into,
                   struct error *error)
{
    struct key *keys AUTO_FREE = allocate(READ_KEYS, sizeof *keys);
    uint64_t sum = 0;

    for (uint64_t at = 0; !draft->damaged && at < draft->state->held_keys; at += READ_KEYS) {
        size_t count = (size_t)least_of(draft->state->held_keys - at, READ_KEYS), wanted = 0;

        draft->damaged =
            !read_at(draft->output->fd, keys, count * sizeof *keys, held_offset(draft, at));
        for (size_t i = 0; i < count; i++) {
            sum += key_fingerprint(keys[i]);
            if (block_of(draft->geometry, keys[i]) - first <= last - first)
                keys[wanted++] = keys[i];
        }
        keys_append(into, keys, wanted);
    }
    if (into->count > 0)
        range_sort(into);
    draft->damaged |= sum != draft->state->held_sum;
    return !draft->damaged ||
           fail(error, "%s: the unfinished filter is damaged", draft->output->path);
}

static bool write_block(struct draft *draft, uint64_t index, const struct key_list *range,
                        struct error *error)
{
    uint8_t page[PAGE_BYTES];
    struct block_window window = {
        .geometry = draft->geometry, .first = index, .count = 1, .bytes = page};

    window_make(&window, range->keys, range->count, &draft->maker);
    window_seal(&window, DRAFT_SEAL);
    return output_write(draft->output, &window, false, error);
}

static bool close_blocks_before(struct draft *draft, uint64_t end, struct error *error)
{
    struct checkpoint *state = draft->state;

    for (; state->block < end; state->block++) {
        bool lacks_range = false;

        for (size_t i = 0; i < state->missing_count; i++)
            lacks_range |= first_block(draft, state->missing[i]) <= state->block &&
                           state->block <= last_block(draft, state->missing[i]);
        if ((lacks_range && !hold(draft, &draft->open, error)) ||
            !write_block(draft, state->block, &draft->open, error))
            return false;
        draft->open.count = 0;
    }
    return true;
}

static void count_keys(struct checkpoint *state, const struct key_list *range)
{
    state->entries += range->count;
    for (size_t i = 0; i < range->count; i++)
        state->identity += key_fingerprint(range->keys[i]);
}

bool draft_resume(struct draft *draft, struct error *error)
{
    return recall(draft, draft->state->block, draft->state->block, &draft->open, error);
}

bool draft_add(struct draft *draft, const struct key_list *range, struct error *error)
{
    for (size_t at = 0, same; at < range->count; at += same) {
        same = keys_in_block(draft->geometry, range->keys + at, range->count - at);
        if (!close_blocks_before(draft, block_of(draft->geometry, range->keys[at]), error))
            return false;
        keys_append(&draft->open, range->keys + at, same);
    }
    count_keys(draft->state, range);
    return true;
}

bool draft_finish(struct draft *draft, struct error *error)
{
    return close_blocks_before(draft, draft->geometry->blocks, error);
}

bool draft_has_passed(const struct draft *draft, uint32_t prefix)
{
    return last_block(draft, prefix) < draft->state->block;
}

bool draft_fill_in(struct draft *draft, uint32_t prefix, const struct key_list *range,
                   struct error *error)
{
    struct checkpoint *state = draft->state;
    uint64_t first = first_block(draft, prefix), last = last_block(draft, prefix);
    struct key_list all = {.keys = NULL};
    size_t kept = 0;

    keys_append(&all, range->keys, range->count);
    bool ok = recall(draft, first, last, &all, error) && hold(draft, range, error);
    for (uint64_t index = first; ok && index <= last; index++)
        ok = write_block(draft, index, &all, error);
    free(all.keys);
    if (!ok)
        return false;
    count_keys(state, range);
    for (size_t i = 0; i < state->missing_count; i++)
        if (state->missing[i] != prefix)
            state->missing[kept++] = state->missing[i];
    state->missing_count = kept;
    return true;
}

bool draft_save(struct draft *draft, struct error *error)
{
    return hold(draft, &draft->open, error) &&
           (checkpoint_save(draft->state, draft->output->fd) || cannot_write(draft, error));
}

bool draft_settle(struct draft *draft, struct error *error)
{
    struct checkpoint *state = draft->state;

    if (!state->settled) {
        state->held_keys = state->held_sum = 0;
        state->settled = true;
        if (!draft_save(draft, error))
            return false;
    }
    return ftruncate(draft->output->fd, (off_t)file_bytes(draft->geometry)) == 0 ||
           cannot_write(draft, error);
}

void draft_close(struct draft *draft)
{
    free(draft->open.keys);
    block_maker_free(&draft->maker);
}
