/* SPDX-License-Identifier: BSD-3-Clause */
/*
 * Input files into batches of keys, on several threads. This is the face of lists/. It parses a
 * stranger's bytes, so commands call it in a confined child; see util/confined/confined.h.
 */
#ifndef BLOOMPW_LISTS_READER_H
#define BLOOMPW_LISTS_READER_H

#include "lists/format/entries.h"

#define USUAL_TEMP_DIR "/var/tmp"

struct batch {
    unsigned worker;
    struct key *keys; /* the consumer may change them */
    size_t count;
    enum key_kind kind;
    const struct tally *tally;
    const struct chunk *chunk;
    const uint32_t *key_lines; /* if asked for: from 0 in the chunk; see ANOTHER_READING */
    uint64_t first_line;       /* of the chunk, from 1; not yet known in `before` */
    double share;              /* of the input that is done, or negative; likewise */
};

enum read_status { READ_GOES_ON, READ_PAUSED, READ_FAILED, READ_DONE };

typedef enum read_status batch_taker(void *context, const struct batch *batch, struct error *error);

/* Any step may be NULL. `before` and `after` run on several threads at once. */
struct consumer {
    void *context;
    bool (*before)(void *context, const struct batch *batch, struct error *error);
    /* One batch at a time, in input order. After READ_PAUSED, batches under way still arrive. */
    batch_taker *in_order;
    bool (*after)(void *context, const struct batch *batch, struct error *error);
};

struct reader_setup {
    char *const *paths; /* ends with NULL */
    const struct list_options *options;
    unsigned threads;
    size_t chunk_bytes; /* at least CHUNK_BYTES_MIN */
    bool wants_lines;
};

struct reader_totals {
    enum key_kind kind;
    uint64_t kept, hashes, range_files;
};

/* What `setup` points to must outlive the reader. */
struct reader *reader_open(const struct reader_setup *setup);

/* Reads until the end, an error or a pause, and tells the options' listener of each file. */
enum read_status reader_run(struct reader *reader, const struct consumer *consumer,
                            struct error *error);

const struct reader_totals *reader_totals(const struct reader *reader);

/* Wipes the text that it read. */
void reader_close(struct reader *reader);

/* All of that on one thread, for the options' callbacks. `take` may be NULL. */
bool read_one_list(const char *path, struct list_options options, batch_taker *take,
                   struct error *error);

#endif
