/* SPDX-License-Identifier: BSD-3-Clause */
/* The first keys of a sorted dump, which wait in an unlinked file until the filter's size is known.
 */
#ifndef BLOOMPW_BUILDER_BACKLOG_H
#define BLOOMPW_BUILDER_BACKLOG_H

#include "filter/key.h"
#include "util/report.h"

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

#endif
