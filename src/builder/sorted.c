/* SPDX-License-Identifier: BSD-3-Clause */
#include "builder/sorted.h"

#include "util/memory.h"
#include "util/units.h"
#include "util/workers.h"

#include <stdlib.h>

enum { WINDOW_BLOCKS = 64, JOB_KEYS = 1 << 15, OPEN_KEYS_MAX = 4 * SORTED_LOAD_MAX };

/* A thread's keys, which are all those of blocks [first, end). */
struct sorted_lane {
    struct key_list list;
    uint64_t first, end;
    struct block_maker maker;
    uint8_t bytes[WINDOW_BLOCKS * PAGE_BYTES];
};

static void resize(struct key_list *list, size_t count)
{
    if (count >= list->capacity) {
        list->capacity = count + count / 4 + 1;
        list->keys = reallocate(list->keys, list->capacity, sizeof *list->keys);
    }
    list->count = count;
}

void keys_append(struct key_list *list, const struct key *keys, size_t count)
{
    resize(list, list->count + count);
    memcpy(list->keys + list->count - count, keys, count * sizeof *keys);
}

/* How many of the keys lie in blocks before `end`. */
static size_t keys_before(const struct geometry *geometry, const struct key *keys, size_t count,
                          uint64_t end)
{
    size_t before = 0;

    while (before < count) {
        size_t middle = before + (count - before) / 2;

        if (block_of(geometry, keys[middle]) < end)
            before = middle + 1;
        else
            count = middle;
    }
    return before;
}

bool sorted_write(const struct sorted_writer *writer, unsigned worker, struct error *error)
{
    struct sorted_lane *lane = &writer->lanes[worker];
    struct block_window window = {.geometry = writer->geometry, .bytes = lane->bytes};
    size_t done = 0;

    for (window.first = lane->first; window.first < lane->end; window.first += window.count) {
        window.count = least_of(WINDOW_BLOCKS, lane->end - window.first);

        size_t count = keys_before(window.geometry, lane->list.keys + done, lane->list.count - done,
                                   window.first + window.count);
        window_make(&window, lane->list.keys + done, count, &lane->maker);
        window_seal(&window, writer->seal);
        if (!output_write(writer->output, &window, writer->seal != DRAFT_SEAL, error))
            return false;
        done += count;
    }
    return true;
}

struct replay {
    const struct sorted_writer *writer;
    const struct backlog *backlog;
    uint64_t step; /* blocks in a job */
};

static bool read_blocks(const struct replay *replay, uint64_t first, uint64_t end,
                        struct key_list *list, struct error *error)
{
    uint64_t blocks = replay->writer->geometry->blocks, from, to;

    if (!backlog_find(replay->backlog, first, blocks, &from, error) ||
        !backlog_find(replay->backlog, end, blocks, &to, error))
        return false;
    resize(list, (size_t)(to - from));
    return backlog_read(replay->backlog, from, list->count, list->keys, error);
}

static bool replay_blocks(void *context, unsigned worker, uint64_t job, struct error *error)
{
    const struct replay *replay = context;
    struct sorted_lane *lane = &replay->writer->lanes[worker];

    lane->first = job * replay->step;
    lane->end = least_of(lane->first + replay->step, replay->writer->block);
    return read_blocks(replay, lane->first, lane->end, &lane->list, error) &&
           sorted_write(replay->writer, worker, error);
}

bool sorted_begin(struct sorted_writer *writer, const struct backlog *backlog, struct error *error)
{
    struct key last;

    writer->lanes = allocate(writer->threads, sizeof *writer->lanes);
    if (!backlog_read(backlog, backlog->count - 1, 1, &last, error))
        return false;
    writer->block = block_of(writer->geometry, last);

    struct replay replay = {
        .writer = writer,
        .backlog = backlog,
        .step = 1 + (uint64_t)((double)writer->block * JOB_KEYS / (double)backlog->count)};
    struct jobs jobs = {.count = (writer->block + replay.step - 1) / replay.step,
                        .run = replay_blocks,
                        .context = &replay,
                        .label = "writing",
                        .unit = "blocks",
                        .units = writer->block};
    return run_jobs(&jobs, writer->threads, error) &&
           read_blocks(&replay, writer->block, writer->block + 1, &writer->open, error);
}

/* Gives a lane the open block's keys and `count` more, which complete the blocks before `end`. */
static void hand_out(struct sorted_writer *writer, struct sorted_lane *lane, const struct key *keys,
                     size_t count, uint64_t end)
{
    lane->first = writer->block;
    lane->end = writer->block = end;
    lane->list.count = 0;
    if (lane->first == end)
        return;
    keys_append(&lane->list, writer->open.keys, writer->open.count);
    keys_append(&lane->list, keys, count);
    writer->open.count = 0;
}

bool sorted_take(struct sorted_writer *writer, unsigned worker, const struct key *keys,
                 size_t count)
{
    uint64_t end = count > 0 ? block_of(writer->geometry, keys[count - 1]) : writer->block;
    size_t before = keys_before(writer->geometry, keys, count, end);

    hand_out(writer, &writer->lanes[worker], keys, before, end);
    keys_append(&writer->open, keys + before, count - before);
    return writer->open.count <= OPEN_KEYS_MAX;
}

bool sorted_finish(struct sorted_writer *writer, struct error *error)
{
    hand_out(writer, &writer->lanes[0], writer->open.keys, 0, writer->geometry->blocks);
    return sorted_write(writer, 0, error);
}

void sorted_close(struct sorted_writer *writer)
{
    for (unsigned i = 0; writer->lanes && i < writer->threads; i++) {
        free(writer->lanes[i].list.keys);
        block_maker_free(&writer->lanes[i].maker);
    }
    free(writer->lanes);
    free(writer->open.keys);
    *writer = (struct sorted_writer){.lanes = NULL};
}
