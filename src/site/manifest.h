/* SPDX-License-Identifier: BSD-3-Clause */
/*
 * What `update` remembers beside its filters: which filter has each list's entries. So it can tell
 * which lists changed, and keep the entries of one that can no longer be read.
 */
#ifndef BLOOMPW_SITE_MANIFEST_H
#define BLOOMPW_SITE_MANIFEST_H

#include "site/lists.h"

struct manifest_line {
    uint64_t digest; /* of the list when it was read; 0 if it could not be read */
    char *filter;    /* "-" if none has its entries */
    char *name;      /* within the directory of lists, escaped */
};

struct manifest {
    struct manifest_line *lines;
    size_t count;
    bool is_missing;
};

void manifest_read(struct manifest *manifest, const char *directory);

/* Replaces the file at one stroke, unless `old`, which was read from it, says the same. */
bool manifest_write(const struct manifest *manifest, const struct manifest *old,
                    const char *directory, struct error *error);

/* `path` is as the site has it. */
void manifest_add(struct manifest *manifest, const struct site *site, const char *path,
                  const char *filter, uint64_t digest);

/* The digest with which the list went into that filter, or 0 if it did not, or not all of it. */
uint64_t manifest_digest(const struct manifest *manifest, const struct site *site, const char *path,
                         const char *filter);

/* Adds the names of the filters that may have entries of something that cannot be read now. */
void manifest_holders(const struct manifest *manifest, const struct site *site, const char *path,
                      struct string_list *filters);

/* Does any list have entries in this filter? */
bool manifest_names(const struct manifest *manifest, const char *filter);

void manifest_free(struct manifest *manifest);

/* A list that was good and cannot be read now keeps its entries: its old filter is set aside. */
struct last_good {
    const struct site *site;
    const char *directory; /* of the filters */
    struct manifest old;
    struct string_list at_start;      /* the filters that were there */
    struct string_list names, asides; /* those that were set aside, and under which names */
};

void last_good_open(struct last_good *last_good, const struct site *site, const char *directory);

/* Gives a filter a second name, under which it outlasts being replaced. */
bool keep_filter_as(const char *path, const char *aside, struct error *error);

/* Call it before a filter is replaced. Gives it a second name if its entries are still needed. */
bool last_good_set_aside(struct last_good *last_good, const char *name, struct error *error);

/* Notes each failure with the filters that have its entries, and tells the administrator. */
void last_good_note(const struct last_good *last_good, struct manifest *manifest, bool is_silent);

void last_good_close(struct last_good *last_good);

#endif
