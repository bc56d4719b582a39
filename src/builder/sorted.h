/* SPDX-License-Identifier: BSD-3-Clause */
/* Writing a filter from distinct keys in rising order, on several threads and in little memory. */
#ifndef BLOOMPW_BUILDER_SORTED_H
#define BLOOMPW_BUILDER_SORTED_H

#include "builder/output.h"
#include "filter/key.h"
#include "util/report.h"

/* The first keys of a sorted dump, which wait in an unlinked file until the size is known. */
struct backlog {
    const char *temp_dir;
    struct key *first_keys; /* a short dump needs no file */
    int fd;
    uint64_t count;
};

void backlog_open(struct backlog *backlog, const char *temp_dir);

/* False, with nothing added, if there is no room. */
bool backlog_add(struct backlog *backlog, const struct key *keys, size_t count);

/* Threads may call these two at once. */
bool backlog_read(const struct backlog *backlog, uint64_t first, size_t count, struct key *keys,
                  struct error *error);

/* How many keys lie in blocks before `block`, of `blocks` in all. */
bool backlog_find(const struct backlog *backlog, uint64_t block, uint64_t blocks, uint64_t *count,
                  struct error *error);

/* Safe on a zeroed or closed backlog. */
void backlog_close(struct backlog *backlog);

/* Above this many keys to a block, the blocks in hand would take too much memory. */
enum { SORTED_LOAD_MAX = 1 << 15 };

struct key_list {
    struct key *keys;
    size_t count, capacity;
};

void keys_append(struct key_list *list, const struct key *keys, size_t count);

/* The caller sets the first five members, and zeroes the rest. */
struct sorted_writer {
    const struct output *output;
    const struct geometry *geometry;
    uint64_t seal;
    unsigned threads;

    struct sorted_lane *lanes;
    uint64_t block;       /* the first that is not handed out */
    struct key_list open; /* the keys that it has so far */
};

/* Writes the backlog's blocks but the last, which stays open. */
bool sorted_begin(struct sorted_writer *writer, const struct backlog *backlog, struct error *error);

/*
 * One thread at a time hands in the next keys, and then writes the blocks that they complete while
 * others go on. sorted_take() is false if a block has far too many.
 */
bool sorted_take(struct sorted_writer *writer, unsigned worker, const struct key *keys,
                 size_t count);
bool sorted_write(const struct sorted_writer *writer, unsigned worker, struct error *error);

/* Writes the open block, and the empty ones after it. */
bool sorted_finish(struct sorted_writer *writer, struct error *error);

void sorted_close(struct sorted_writer *writer);

#endif
