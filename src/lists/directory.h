/* SPDX-License-Identifier: BSD-3-Clause */
/* A directory's names in byte order, in bounded memory: a range tree has a million of them. */
#ifndef BLOOMPW_LISTS_DIRECTORY_H
#define BLOOMPW_LISTS_DIRECTORY_H

#include "util/report.h"

#include <sys/stat.h>

struct directory;

/* Takes over `fd`. NULL, with errno, on failure. */
struct directory *directory_open(int fd);

/* The next name, which lasts until the next call. NULL at the end (errno 0) or on failure. */
const char *directory_next(struct directory *directory);

void directory_close(struct directory *directory);

enum visit { VISIT_ON, VISIT_PRUNE, VISIT_FAILED };

/* `status` is NULL, and errno says why, for what cannot be looked at or into. */
typedef enum visit visitor(void *context, const char *path, const struct stat *status,
                           struct error *error);

/* Visits all that is not hidden under a directory, in byte order. Links are followed, but no loop.
 */
bool walk_files(const char *path, visitor *visit, void *context, struct error *error);

#endif
