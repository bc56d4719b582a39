/* SPDX-License-Identifier: BSD-3-Clause */
/* The site's directory of lists, sorted into the filters that `update` makes of it. */
#ifndef BLOOMPW_SITE_LISTS_H
#define BLOOMPW_SITE_LISTS_H

#include "builder/job.h"
#include "site/sample.h"

#define SITE_PREFIX "lists-"
#define KEPT_PREFIX SITE_PREFIX "kept-"

struct site_list {
    char *path;
    struct sample sample; /* empty if the list has a file of options */
    uint64_t digest;      /* site_digest() sets it */
};

/* The lists of one kind of key, or one list that has a file of options. */
struct site_filter {
    struct site_filter *next;
    char *name; /* of the filter's file */
    struct site_list *lists;
    size_t count;
    char *options_file; /* or NULL */
};

struct site {
    const char *directory, *encoding;
    /* Is told of each file that cannot be read, and of each that is left out on purpose. */
    void (*tell)(void *context, bool is_failure, const char *path, const char *text);
    void *context;

    struct site_filter *first;
    struct string_list failures; /* the paths of what could not be read */
};

/* The caller sets the first four members. Looks at every list's beginning. Free it anyway. */
bool site_read(struct site *site, struct error *error);

/* Tells of a failure, once for each path. The error names the path. */
void site_fail(struct site *site, const char *path, const struct error *error);

/*
 * Of the filter's lists as they are now. Each list gets its own too, which begins with `seed`. One
 * that cannot be read is told of, and dropped.
 */
uint64_t site_digest(struct site *site, struct site_filter *filter, uint64_t seed);

void site_drop(struct site_filter *filter, size_t index);

void site_free(struct site *site);

/* A header's `sources`: the lists' digest, with that of the options in the lowest bits. Never 0. */
static inline uint64_t site_sources(uint64_t lists, uint64_t options)
{
    return (lists & ~UINT64_C(0xFFFFF)) | (options & 0xFFFFF) | 1;
}

/* Adds the names of the filters in `directory` that `update` made. */
void site_made_filters(const char *directory, struct string_list *names);

/* Is this the name of a filter that some list goes into? */
bool site_backs(const struct site *site, const char *name);

/* A filter's header has one digest of all its lists, and the manifest has one of each. */
enum { OF_FILTER, OF_LIST, DIGESTS };

/* Takes a list into both, with its options' file if that is not NULL. */
bool digest_list(uint64_t digest[DIGESTS], const char *path, const char *options_file,
                 struct error *error);

#endif
