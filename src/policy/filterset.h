/* SPDX-License-Identifier: BSD-3-Clause */
/* All the filters that the settings name, opened and found trustworthy. */
#ifndef BLOOMPW_POLICY_FILTERSET_H
#define BLOOMPW_POLICY_FILTERSET_H

#include "filter/lookup.h"
#include "policy/modelfile.h"
#include "policy/settings.h"

#include <limits.h>

/*
 * Each question to a filter is another chance of a false hit, so one with a higher rate than this
 * is asked only about the whole password. The default rate fits, with the slack that `add` allows.
 */
#define PROBING_RATE_MAX 2.5e-6

#define FILTER_SUFFIX ".bloom"

/* The shipped data. Where the first is among the filters, the others are looked for beside it. */
#define STARTER_NAME "starter.bloom"
#define MODEL_NAME "starter.model"
#define SUGGEST_NAME "suggest.txt"

struct trusted_filter {
    struct trusted_filter *next;
    struct filter filter;
    bool loose;
    char path[];
};

struct filterset {
    struct trusted_filter *first;
    struct model_file model;
    size_t allowance;   /* the memory that is left for copies of filters */
    struct fault fault; /* the first thing that could not be opened; the rest is still usable */
};

/* Its lookups leave no trace in the page cache. Call filterset_close() whatever the outcome. */
void filterset_open(struct filterset *set, const struct settings *settings);

/* The same, with a model from an earlier set, which it takes over. That spares reading it again. */
void filterset_reopen(struct filterset *set, const struct settings *settings,
                      struct model_file model);

/* Writes the path of a file of the shipped data. False if the starter filter is not in the set. */
bool filterset_beside_starter(const struct filterset *set, const char *name, char path[PATH_MAX]);

/* For many verdicts in a row, whose traces blur each other. */
void filterset_use_cache(struct filterset *set);

void filterset_close(struct filterset *set);

#endif
