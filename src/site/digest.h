/* SPDX-License-Identifier: BSD-3-Clause */
/* A number that changes when a list does. Filters keep it, so how it is made must not change. */
#ifndef BLOOMPW_SITE_DIGEST_H
#define BLOOMPW_SITE_DIGEST_H

#include "util/report.h"

#include <stdint.h>

/* Takes a list into `*digest`, with its options' file if that is not NULL. */
bool digest_list(uint64_t *digest, const char *path, const char *options_file, struct error *error);

#endif
