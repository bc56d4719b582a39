/* SPDX-License-Identifier: BSD-3-Clause */
/* All the inputs as one series of chunks: whole lines from one file, with its plan. */
#ifndef BLOOMPW_LISTS_CHUNKS_H
#define BLOOMPW_LISTS_CHUNKS_H

#include "lists/format/plan.h"
#include "lists/input/files.h"

enum { CHUNK_BYTES_MIN = 2 * LINE_BYTES_MAX };

struct chunk {
    char *text; /* the owner gives it room for `capacity` bytes and TEXT_PADDING */
    size_t size, capacity;
    struct list_plan plan;
    char name[NAME_BYTES];
    size_t input; /* which of the paths, from 1 */
    bool starts_file, ends_file;
    double share;       /* of all input that has been read, or negative */
    struct error error; /* what went wrong after these lines */
    bool error_has_line;
};

struct chunker {
    const struct list_options *options;
    size_t input;
    char *const *paths; /* those not yet begun, ending with NULL */
    enum key_kind kind;
    uint64_t total_bytes, finished_bytes;
    bool stopped;

    struct input_files source;
    bool has_members, in_range_tree;
    struct stream *stream; /* the file being read */
    struct list_plan plan;
    struct legacy_sample sample;
    size_t carried;
    char carry[LINE_BYTES_MAX + 2]; /* an unfinished line */
};

/* Is it a tree of range files? A README may come before the first, and is then no list. */
bool holds_range_files(const char *path, const char *temp_dir);

/* `paths` and `options` must outlive the chunker. */
void chunker_open(struct chunker *chunker, char *const *paths, const struct list_options *options);

/* False at the end. A chunk that has an error is the last. */
bool chunker_next(struct chunker *chunker, struct chunk *chunk);

void chunker_close(struct chunker *chunker);

#endif
