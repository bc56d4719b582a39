/* SPDX-License-Identifier: BSD-3-Clause */
/* Walking a tree in byte order, in bounded memory: a range tree has a million files. */
#ifndef BLOOMPW_LISTS_INPUT_DIRECTORY_H
#define BLOOMPW_LISTS_INPUT_DIRECTORY_H

#include "util/confined/requests.h"
#include "util/report.h"

/* Zero it to start. */
struct walker {
    struct walked *inmost; /* NULL at the end */
    char *path;            /* of what was last returned */
};

enum entering { ENTERED, ENTERED_ALREADY /* it is a link to a directory above it */, NOT_ENTERED };

/* Has the directory's entries come next. With NOT_ENTERED, errno says why. */
enum entering walker_enter(struct walker *walker, const char *path);

/*
 * The next path, which lasts until the next call; NULL at the end. If a directory cannot be read,
 * it is that directory's path, and errno is not 0.
 */
const char *walker_next(struct walker *walker);

/* Opens what walker_next() has just returned, if it is a regular file. */
struct opened walker_open(const struct walker *walker);

void walker_close(struct walker *walker);

enum visit { VISIT_ON, VISIT_PRUNE, VISIT_FAILED };

/* `status` is NULL, and errno says why, for what cannot be looked at or into. */
typedef enum visit visitor(void *context, const char *path, const struct stat *status,
                           struct error *error);

/* Visits all but hidden files under a directory, in byte order. Follows links, but no loop. */
bool walk_files(const char *path, visitor *visit, void *context, struct error *error);

#endif
