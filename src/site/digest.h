/* SPDX-License-Identifier: BSD-3-Clause */
/* Numbers that change when a list does. */
#ifndef BLOOMPW_SITE_DIGEST_H
#define BLOOMPW_SITE_DIGEST_H

#include "util/report.h"

#include <stdint.h>

/* Filters and manifests keep the first two, so how they are made must not change. */
struct digests {
    uint64_t of_filter; /* of all its lists so far */
    uint64_t of_list;
    uint64_t of_bytes; /* as in input_sum.h; 0 for a list that goes by size and time */
};

/* Takes a list into the digests, with its options' file if that is not NULL. */
bool digest_list(struct digests *digests, const char *path, const char *options_file,
                 struct error *error);

/*
 * Changes whenever the file, or anything under the directory, is written, renamed, added or
 * removed, even if that is undone again. It is good only for comparing within one run.
 */
uint64_t stamp_of(const char *path);

/* The same for a list, with the files beside it that say how it is read. */
uint64_t stamp_of_list(const char *path, const char *options_file);

/* A header's `sources`: the lists' digest, with that of the options in the lowest bits. Never 0. */
static inline uint64_t sources_of(uint64_t lists, uint64_t options)
{
    return (lists & ~UINT64_C(0xFFFFF)) | (options & 0xFFFFF) | 1;
}

#endif
