/* SPDX-License-Identifier: BSD-3-Clause */
/* One input argument as a series of uncompressed files: it opens directories and archives. */
#ifndef BLOOMPW_LISTS_SOURCE_H
#define BLOOMPW_LISTS_SOURCE_H

#include "lists/stream.h"

enum { NAME_BYTES = 1024 };

struct level;

struct source {
    const char *path; /* "-" is standard input */
    const char *temp_dir;
    bool unpack; /* false reads the file as it is */
    bool for_update;
    bool started;
    struct level *level;
    uint64_t bytes_read;
    struct error error; /* about `name`; not yet prefixed with it */

    /* About the file last returned. */
    char name[NAME_BYTES];
    char packing[48];    /* such as "gzip, tar, " */
    bool is_member;      /* of a directory or an archive */
    uint64_t skip_bytes; /* what passing over it would have to decompress */
    const char *ignored; /* why it is no list, or NULL */
};

/*
 * The caller zeroes a source, sets its first four members and closes each stream before asking
 * for the next. NULL means the end, or an error. A file that is `ignored` comes as an empty stream.
 */
struct stream *source_next(struct source *source);

void source_close(struct source *source);

/* The size on disk of a file or directory; 0 for what cannot be read twice, such as a pipe. */
uint64_t source_size(const char *path, bool count_directories);

#endif
