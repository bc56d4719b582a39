/* SPDX-License-Identifier: BSD-3-Clause */
/*
 * The first step of `update`: what to build, keep and remove. It writes nothing. stage.h and
 * publish.h are the other two steps, and run.h takes a plan through them.
 */
#ifndef BLOOMPW_SITE_PLAN_H
#define BLOOMPW_SITE_PLAN_H

#include "builder/job.h"
#include "site/manifest.h"

#define KEPT_PREFIX SITE_PREFIX "kept-"

enum { OPTIONS_BYTES_MAX = 4096 };

/* Adds what a file of options says. The options then point into `text`. */
typedef bool options_reader(const char *path, char text[OPTIONS_BYTES_MAX],
                            struct job_options *options, struct error *error);

struct update_setup {
    const char *lists, *filters; /* the directories */
    struct job_options options;  /* for all lists, and with the listener */
    options_reader *read_list_options;
    /* The paths by which the module finds the directory of filters. Only publishing needs them. */
    const struct string_list *names_in_settings;
};

/* What has a filter's name. */
enum standing {
    FILTER_ABSENT,
    FILTER_UNKNOWN, /* it cannot be opened, for now or by this user */
    FILTER_DAMAGED, /* in its header */
    FILTER_OURS,    /* as `update` made it */
    FILTER_ADDED_TO,
    FILTER_FOREIGN,
};

enum action {
    ACTION_NONE, /* none of its lists can be used */
    ACTION_KEEP,
    ACTION_BUILD,
};

struct step {
    struct site_filter *filter;
    char *path;
    enum action action;
    enum standing standing;
    bool lists_changed; /* since the filter was made, whatever the options of that run were */
    struct job_options options;
    char *options_text;
};

struct plan {
    const struct update_setup *setup;
    struct site site;
    struct manifest old;
    uint64_t of_options;
    struct step *steps;
    size_t count;
    struct string_list present; /* the names of all that `update` has made in the directory */
    /* Why it lacks the manifest, or the names that are present. It may then only be shown. */
    struct error blind_spot;
};

/* False if there can be no plan. A list that cannot be read is only told of. Free it anyway. */
bool plan_make(struct plan *plan, const struct update_setup *setup, struct error *error);

/* Tells that one of the step's lists cannot be used, and plans the step without it. */
void plan_without_list(struct plan *plan, struct step *step, size_t index,
                       const struct error *error);

/* The same for all its lists. */
void plan_without_step(struct plan *plan, struct step *step, const struct error *error);

/* Is the list in the step's filter as it is now, and whole? */
bool plan_knows(const struct plan *plan, const struct step *step, const struct site_list *list);

/* Nobody knows what a list holds that cannot be read, so no old entry may then be dropped. */
static inline bool plan_holds_all(const struct plan *plan)
{
    return plan->site.failures.count > 0;
}

/* Is this the name of a filter that some list goes into? */
bool plan_backs(const struct plan *plan, const char *name);

/* Adds the names of the filters that are present, and that no list goes into. */
void plan_list_unbacked(const struct plan *plan, struct string_list *names);

/* Tells the listener if so many filters go because there is no list at all. */
void plan_tell_if_emptied(const struct plan *plan, size_t removed);

/* Looks at the file now. The error is for FILTER_UNKNOWN, and the header for the last three. */
enum standing standing_of(const struct plan *plan, const char *name, struct header *header,
                          struct error *error);

static inline bool is_kept_name(const char *name)
{
    return strncmp(name, KEPT_PREFIX, strlen(KEPT_PREFIX)) == 0;
}

void plan_free(struct plan *plan);

#endif
