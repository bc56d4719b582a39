/* SPDX-License-Identifier: BSD-3-Clause */
/* Replacing a filter so that readers see the old file or the new one, and nothing between. */
#ifndef BLOOMPW_BUILDER_OUTPUT_H
#define BLOOMPW_BUILDER_OUTPUT_H

#include "builder/blocks.h"
#include "util/notice.h"

struct output {
    char *path; /* with symbolic links resolved, so that they keep pointing at the filter */
    char *directory;
    int fd, lock_fd;
    char *draft;       /* the new file's name, while it has one */
    char *staged;      /* the name that output_commit() gives it, if that is not the path */
    const char *model; /* the file whose owner and mode it gets, if that is not the old filter */
    struct listener listener;
    bool keep_draft; /* it is there to be resumed */
};

/* Checks the target and creates nothing. Call output_close() whatever the outcome. */
bool output_open(struct output *output, const char *path, struct listener listener,
                 struct error *error);

/* Keeps other writers of this path out until output_close(). Waits for one that is at work. */
bool output_lock(struct output *output, struct error *error);

/* Starts an empty new file. Where the file system allows, it has no name until it is complete. */
bool output_begin(struct output *output, struct error *error);

/* Opens or creates a new file that outlives a failure or a kill. The output is locked. */
bool output_resume(struct output *output, struct error *error);

/* Fails at once if the file system lacks the room for this filter. */
bool output_reserve(const struct output *output, const struct geometry *geometry,
                    struct error *error);

/* The disk gets to work on a final window meanwhile. The last sync reports any error. */
bool output_write(const struct output *output, const struct block_window *window, bool is_final,
                  struct error *error);

/* Writes the header, gives the file the old one's owner and mode, syncs it and renames it. */
bool output_commit(struct output *output, const struct header *header, struct error *error);

/* Has output_commit() leave the new filter beside the old one, under a hidden name. */
void output_stage(struct output *output);

/* Renames what another output of this path has staged over the filter. The output is locked. */
bool output_publish(const struct output *output, struct error *error);

/* Removes what was staged, or was left beside the filter by a run that was killed. */
void output_discard(struct output *output);

/* So that a crash cannot undo what was linked, renamed or removed in it. errno says why not. */
bool sync_directory(const char *directory);

void output_close(struct output *output);

/*
 * A filter that is written front to back has no header until its last key is in. Its blocks get
 * DRAFT_SEAL first, and their real seal in a second pass.
 */
enum { DRAFT_SEAL = 0 };

/* It may be interrupted and repeated. `*damaged` is set if a block has neither seal. */
bool reseal(const struct output *output, const struct header *header, unsigned threads,
            bool *damaged, struct error *error);

#endif
