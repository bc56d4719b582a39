/* SPDX-License-Identifier: BSD-3-Clause */
/* Which guesses an audit makes, and how many for each kind of scheme. */
#ifndef BLOOMPW_AUDIT_GUESSES_SOURCES_H
#define BLOOMPW_AUDIT_GUESSES_SOURCES_H

#include "audit/guesses/candidates.h"
#include "audit/guesses/guesses.h"
#include "audit/schemes/hash.h"

struct guess_request {
    char *const *lists; /* ends with NULL */
    struct list_options options;
    uint64_t top, count; /* each is 0 unless it was asked for */
    bool as_listed;
};

/* Zero it to start. */
struct guess_plan {
    struct guesses guesses;
    uint64_t counts[SPEEDS]; /* the first so many are tried, the site's own among them */
    bool tries_names, has_thin_data;
};

/*
 * After a failure there may still be guesses, though fewer than there should be: `counts` tells.
 * The caller frees them in any case.
 */
bool plan_guesses(struct guess_plan *plan, const struct guess_request *request,
                  struct error *error);

/* Of a file of the shipped data: the installed one or, for a tool that is run where it was built,
 * its own. */
char *shipped_path(const char *name);

#endif
