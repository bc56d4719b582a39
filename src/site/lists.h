/* SPDX-License-Identifier: BSD-3-Clause */
/* The site's directory of lists, sorted into the filters that `update` makes of it. */
#ifndef BLOOMPW_SITE_LISTS_H
#define BLOOMPW_SITE_LISTS_H

#include "policy/stringlist.h"
#include "site/digest.h"
#include "site/sample.h"

#define SITE_PREFIX "lists-"
#define WORDS_FILTER SITE_PREFIX "words.bloom"

struct site_list {
    char *path;
    struct sample sample; /* empty if the list has a file of options */

    /* site_digest() sets these. The stamp is from before the list was read for its digests. */
    struct digests digests;
    uint64_t stamp;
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
    struct listener listener; /* hears of each file that cannot be read, or is left out */

    struct site_filter *first;
    struct string_list failures; /* the paths of what could not be read */
};

/* The caller sets the first three members. Looks at every list's beginning. Free it anyway. */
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

#endif
