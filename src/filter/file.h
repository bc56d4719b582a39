/* SPDX-License-Identifier: BSD-3-Clause */
/*
 * An open filter, and how its bytes are read. Anyone who can read a file can watch which of its
 * pages are cached, and a lookup's page is chosen by the password, so there is a private way too.
 */
#ifndef BLOOMPW_FILTER_FILE_H
#define BLOOMPW_FILTER_FILE_H

#include "filter/format.h"
#include "filter/image.h"

struct filter {
    const char *path; /* borrowed; it names the file in faults */
    struct header header;
    uint64_t seal;
    struct image image; /* if the whole file is in memory */
    int fd;             /* if it is not */
    bool direct;        /* reads go round the page cache */
};

/*
 * Checks the header and the file's length. Call filter_close() whatever the outcome. With an
 * `allowance`, lookups leave no trace: a large filter is read directly, and any other is held
 * whole while `*allowance` has bytes left.
 */
bool filter_open(struct filter *filter, int fd, const char *path, size_t *allowance,
                 struct fault *fault);

/* Gives up direct reads for speed. */
void filter_use_cache(struct filter *filter);

/* Reads exactly `size` bytes. A direct read takes one page, into memory aligned like one. */
bool filter_read(const struct filter *filter, void *buffer, size_t size, uint64_t offset,
                 struct fault *fault);

/* Closes the descriptor and frees the image. */
void filter_close(struct filter *filter);

#endif
