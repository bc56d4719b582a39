/* SPDX-License-Identifier: BSD-3-Clause */
/* The filters that the settings name and the model, opened and found trustworthy. */
#ifndef BLOOMPW_POLICY_FILTERSET_H
#define BLOOMPW_POLICY_FILTERSET_H

#include "filter/lookup.h"
#include "guess/model.h"
#include "policy/settings.h"

#include <limits.h>

/*
 * Each question to a filter is another chance of a false hit, so one with a higher rate than this
 * is asked only about the whole password. The default rate fits, with the slack that `add` allows.
 */
#define PROBING_RATE_MAX 2.5e-6

#define FILTER_SUFFIX ".bloom"

/* The shipped data. */
#define STARTER_NAME "starter.bloom"
#define MODEL_NAME "starter.model"
#define SUGGEST_NAME "suggest.txt"
#define MISSING_NAME "data-missing" /* names the sources that the build lacked */

/* The memory for filters that are held whole. */
enum { IMAGES_BYTES_MAX = 22 << 20 };

struct trusted_filter {
    struct trusted_filter *next;
    struct filter filter;
    bool loose;
    char path[];
};

struct filterset {
    struct trusted_filter *first;
    struct image model_image; /* empty if there is no model */
    struct model model;
    size_t allowance;   /* the memory that is left for whole filters */
    struct fault fault; /* the first thing that could not be opened; the rest is still usable */
};

/* Its lookups leave no trace in the page cache. Call filterset_close() whatever the outcome. */
void filterset_open(struct filterset *set, const struct settings *settings);

/* Puts a filter, or a directory's filters, in front of the others. */
void filterset_add(struct filterset *set, const char *path, const struct trust *trust,
                   bool optional);

/* Makes an open file the set's model, unless it is none, which is a fault. */
void filterset_read_model(struct filterset *set, int fd, const struct stat *status,
                          const char *path, struct fault *fault);

/* Pauses after so many tries to open filters that were changing. False if those were enough. */
bool wait_for_filters(int tries);

/* Closes the filter at `*place` in a set's chain, and takes it out. */
void filterset_remove(struct trusted_filter **place);

/* The path of a file of the shipped data: beside a starter filter of the set, or installed. */
void filterset_data_path(const struct filterset *set, const struct trust *trust, const char *name,
                         char path[PATH_MAX]);

void filterset_close(struct filterset *set);

#endif
