/* SPDX-License-Identifier: BSD-3-Clause */
/* One input argument as a series of uncompressed files: it opens directories and archives. */
#ifndef BLOOMPW_LISTS_INPUT_FILES_H
#define BLOOMPW_LISTS_INPUT_FILES_H

#include "lists/input/directory.h"
#include "lists/input/expansion.h"

enum { NAME_BYTES = 1024, NESTING_MAX = 6 };

struct level;

struct input_files {
    const char *path; /* "-" is standard input */
    const char *temp_dir;
    bool unpack;                                     /* false reads the file as it is */
    const char *(*why_left_out)(const char *member); /* of an archive; NULL for the usual rule */
    struct input_sum *sum;                           /* optional, for a path that is a file */

    bool started;
    struct walker walker;
    struct level *level; /* the inmost archive */
    uint64_t bytes_read;
    struct expansion expansions[NESTING_MAX]; /* of each layer of the file that is open */
    struct error error;                       /* about `name`; not yet prefixed with it */

    /* About the file last returned. */
    char name[NAME_BYTES];
    char packing[48];    /* such as "gzip, tar, " */
    bool is_member;      /* of a directory or an archive */
    uint64_t skip_bytes; /* what passing over it would have to decompress */
    const char *ignored; /* why it is no list, or NULL */
};

/*
 * The caller zeroes a source, sets its first five members and closes each stream before asking
 * for the next. NULL means the end, or an error. A file that is `ignored` comes as an empty stream.
 */
struct stream *input_next(struct input_files *source);

void input_close(struct input_files *source);

/* The size on disk of a file or directory; 0 for what cannot be read twice, such as a pipe. */
uint64_t input_size(const char *path, bool count_directories);

#endif
