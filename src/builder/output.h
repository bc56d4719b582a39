/* SPDX-License-Identifier: BSD-3-Clause */
/* Replacing a filter so that readers see the old file or the new one, and nothing between. */
#ifndef BLOOMPW_BUILDER_OUTPUT_H
#define BLOOMPW_BUILDER_OUTPUT_H

#include "builder/blocks.h"

struct output {
    char *path; /* with symbolic links resolved, so that they keep pointing at the filter */
    char *directory;
    int fd, lock_fd;
    char *draft;     /* the new file's name, while it has one */
    bool keep_draft; /* it is there to be resumed */
};

/* Checks the target and creates nothing. Call output_close() whatever the outcome. */
bool output_open(struct output *output, const char *path, struct error *error);

/* Keeps other writers of this path out until output_close(). Waits for one that is at work. */
bool output_lock(struct output *output, struct error *error);

/* Starts an empty new file. Where the file system allows, it has no name until it is complete. */
bool output_begin(struct output *output, struct error *error);

/* Opens or creates a new file that outlives a failure or a kill. The output is locked. */
bool output_resume(struct output *output, struct error *error);

/* Fails at once if the file system lacks the room for this filter. */
bool output_reserve(const struct output *output, const struct geometry *geometry,
                    struct error *error);

bool output_write(const struct output *output, const struct block_window *window,
                  struct error *error);

/* Lets the disk work on a finished window meanwhile. The final sync reports any error. */
void output_start_sync(const struct output *output, const struct block_window *window);

/* Writes the header, gives the file the old one's owner and mode, syncs it and renames it. */
bool output_commit(struct output *output, const struct header *header, struct error *error);

void output_close(struct output *output);

#endif
