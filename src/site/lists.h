/* SPDX-License-Identifier: BSD-3-Clause */
/* The site's directory of lists, and the filters that `update` makes of it. */
#ifndef BLOOMPW_SITE_LISTS_H
#define BLOOMPW_SITE_LISTS_H

#include "builder/job.h"
#include "policy/stringlist.h"

#define SITE_PREFIX "lists-"
#define OPTIONS_SUFFIX ".options"

/* The lists of one kind of key, or one list that has a file of options. */
struct site_filter {
    struct site_filter *next;
    char *name; /* of the filter's file */
    struct string_list inputs;
    char *options_file; /* or NULL */
    uint64_t digest;    /* of the lists as they are now */
};

/* Looks at every list's beginning. `notes` tells of files that are left out. Free it anyway. */
bool site_read(struct site_filter **first, const char *directory, const char *encoding, bool notes,
               struct error *error);

void site_free(struct site_filter *first);

/* A header's `sources`: the lists' digest, with that of the options in the lowest bits. Never 0. */
static inline uint64_t site_sources(uint64_t lists, uint64_t options)
{
    return (lists & ~UINT64_C(0xFFFFF)) | (options & 0xFFFFF) | 1;
}

static inline bool is_made_from(const struct header *header, const struct site_filter *filter)
{
    return header->sources == site_sources(filter->digest, header->sources);
}

/* Adds the paths of the filters in `directory` that `update` made and that no list backs. */
void site_orphans(const struct site_filter *first, const char *directory,
                  struct string_list *paths);

#endif
