/* SPDX-License-Identifier: BSD-3-Clause */
/* One run of `build` or `add`, and the steps that the two share. */
#ifndef BLOOMPW_BUILDER_JOB_H
#define BLOOMPW_BUILDER_JOB_H

#include "builder/key_spread.h"
#include "builder/output.h"
#include "builder/sizing.h"
#include "builder/store.h"
#include "lists/reader.h"

struct job_options {
    const char *path;    /* of the filter */
    char *const *inputs; /* ends with NULL */
    struct list_options lists;
    struct sizing sizing;
    uint64_t memory;
    unsigned threads;
    bool no_streaming;
    uint64_t sources; /* for the header */
    bool is_staged;   /* it is not put in force; see output_stage() */
};

struct job {
    struct job_options options;
    struct output output;
    struct store store;
    struct reader *reader;
    struct key_spread spread;
    struct header header;
    bool can_read_again; /* its first input */
};

/* Makes a filter, or adds to one. Each leaves the result's header in `*header`. */
bool build_filter(const struct job_options *options, struct header *header, struct error *error);
bool add_to_filter(const struct job_options *options, struct header *header, struct error *error);

/* Checks the target. Call job_close() whatever the outcome. */
bool job_open(struct job *job, const struct job_options *options, struct error *error);

/*
 * Has a confined child call `work`, which writes the blocks of a draft, on top of `base` if that is
 * not NULL. The job then has the child's counts, and with a base the rest of that header.
 * The functions from here to job_write() are for that child.
 */
bool job_delegate(struct job *job, bool (*work)(void *context, struct error *error), void *context,
                  const struct filter *base, struct error *error);

/* Starts reading from the beginning, into an empty store. A larger block takes from the memory. */
bool job_start(struct job *job, uint64_t block_bytes, struct error *error);

/*
 * For each batch, in order. An archive chooses its decompressor's memory, so the store makes way
 * for it, and it is an error if that is not enough.
 */
enum read_status job_watch_memory(void *context, const struct batch *batch, struct error *error);

/* Takes the spread of the store's distinct keys anew, less those that `known` holds, if given. */
bool job_count(struct job *job, const struct filter *known, struct error *error);

/* Writes the store's keys under the job's header, on top of `base` if there is one. */
bool job_write(struct job *job, const struct filter *base, struct error *error);

void job_close(struct job *job);

#endif
