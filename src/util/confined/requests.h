/* SPDX-License-Identifier: BSD-3-Clause */
/* What a confined child asks of its parent. In any other process, these do it themselves. */
#ifndef BLOOMPW_UTIL_CONFINED_REQUESTS_H
#define BLOOMPW_UTIL_CONFINED_REQUESTS_H

#include "util/notice.h"

#include <sys/stat.h>

enum { SENT_BYTES_MAX = 1 << 16 };

enum opening {
    ONLY_LOOK,
    OPEN_REGULAR, /* anything else is only looked at */
    OPEN_DIRECTORY,
    OPEN_FILE, /* a pipe too; a directory is only looked at */
};

struct opened {
    int error_number; /* 0 if all went well */
    int fd;           /* for reading, or -1 */
    struct stat status;
};

/* "-" is standard input. */
struct opened open_input(const char *path, enum opening opening);

/* As stat(2). */
bool look_at_input(const char *path, struct stat *status);

/*
 * OPEN_REGULAR for a member of a directory. `next` are the names of those that will be wanted after
 * it, which come with the same request: a tree of ranges has a million. One thread at a time.
 */
struct opened open_member(const char *path, char *const *next, size_t count);

/* As open_unlinked() and free_space(). */
int open_scratch(const char *directory);
uint64_t room_in(const char *directory);

/* As fallocate(2), with the rights of the parent to the disk. A child has one such file. */
bool reserve_bytes(int fd, uint64_t size);

bool is_confined(void);

/* These three are only for a confined child. */
struct listener parent_listener(struct listener listener);
void send_status(const char *line);
void send_to_parent(const char *bytes, size_t size);

#endif
