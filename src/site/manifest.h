/* SPDX-License-Identifier: BSD-3-Clause */
/*
 * What `update` remembers beside its filters: which filter has each list's entries. So it can tell
 * which lists changed, and which filters are its own even after `add` has changed them.
 */
#ifndef BLOOMPW_SITE_MANIFEST_H
#define BLOOMPW_SITE_MANIFEST_H

#include "site/lists.h"

#define MANIFEST_NAME ".update"
#define NO_FILTER "-"

/* In place of a list's digest. */
enum { DIGEST_UNREADABLE = 0, DIGEST_UNPUBLISHED = 1 };

struct manifest_line {
    uint64_t digest; /* of the list when it was read */
    char *filter;
    char *name; /* within the directory of lists, escaped */
};

struct manifest {
    struct manifest_line *lines;
    size_t count;
};

/* One that is not there is empty. Free it whatever the outcome. */
bool manifest_read(struct manifest *manifest, const char *directory, struct error *error);

/* Replaces the file at one stroke. */
bool manifest_write(const struct manifest *manifest, const char *directory, struct error *error);

bool manifests_are_equal(const struct manifest *a, const struct manifest *b);

/* In each of these, `path` is as the site has it. */
void manifest_add(struct manifest *manifest, const struct site *site, const char *path,
                  const char *filter, uint64_t digest);

/* The digest with which the list went into that filter, or 0 if it did not, or not all of it. */
uint64_t manifest_digest(const struct manifest *manifest, const struct site *site, const char *path,
                         const char *filter);

/* Did the list, or anything in that directory, have entries in a filter? */
bool manifest_has_entries_of(const struct manifest *manifest, const struct site *site,
                             const char *path);

/* Does any list have entries in this filter? */
bool manifest_names(const struct manifest *manifest, const char *filter);

void manifest_free(struct manifest *manifest);

#endif
