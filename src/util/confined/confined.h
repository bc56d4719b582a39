/* SPDX-License-Identifier: BSD-3-Clause */
/*
 * Work on a stranger's bytes, in a child that has no privilege and can open nothing itself. This is
 * the parent's side, and requests.h is the child's. All that comes back may be a lie.
 */
#ifndef BLOOMPW_UTIL_CONFINED_CONFINED_H
#define BLOOMPW_UTIL_CONFINED_CONFINED_H

#include "util/confined/requests.h"
#include "util/report.h"

#include <sys/types.h>

struct confined {
    /* Runs in the child, which has a copy of all memory. So start it before secrets are read. */
    bool (*work)(void *context, struct error *error);
    void *context;
    /* Is copied back if the work succeeds. It may then hold any bytes, so it has no pointers. */
    void *result;
    size_t result_size;

    /* What the child may ask for. */
    char *const *inputs;  /* ends with NULL; with what is under them or declares their encoding */
    const char *temp_dir; /* for files without a name; or NULL */
    const char *output_directory; /* only to know its free space; or NULL */
    int output_fd, filter_fd;     /* stay open in it; 0 is none */

    struct listener listener; /* hears its notices of reading and building */
    /*
     * Optional: gets what it gives send_to_parent(), with a zero byte after that. False ends the
     * work, as a success.
     */
    bool (*receive)(void *context, const char *bytes, size_t size);

    /* From confined_start(). */
    pid_t pid;
    int channel, complaints;
    struct outcome *outcome;
};

/* The child runs until it needs something. Follow it with confined_finish() or confined_cancel().
 */
bool confined_start(struct confined *job, struct error *error);

/* Serves the child until it is gone. If it dies, the error is about the input that it had open. */
bool confined_finish(struct confined *job, struct error *error);

/* Ends the child, if there is one. */
void confined_cancel(struct confined *job);

static inline bool run_confined(struct confined *job, struct error *error)
{
    return confined_start(job, error) && confined_finish(job, error);
}

#endif
