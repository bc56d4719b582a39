/* SPDX-License-Identifier: BSD-3-Clause */
/* A number that changes when a list does. Filters keep it, so how it is made must not change. */
#ifndef BLOOMPW_SITE_DIGEST_H
#define BLOOMPW_SITE_DIGEST_H

#include "util/report.h"

#include <stdint.h>

/* A filter's header has one digest of all its lists, and the manifest has one of each. */
enum { OF_FILTER, OF_LIST, DIGESTS };

/* Takes a list into both, with its options' file if that is not NULL. */
bool digest_list(uint64_t digest[DIGESTS], const char *path, const char *options_file,
                 struct error *error);

#endif
