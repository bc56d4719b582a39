/* SPDX-License-Identifier: BSD-3-Clause */
/* Settings and filters that all threads share, for as long as their files do not change. */
#ifndef BLOOMPW_LIB_SHARED_H
#define BLOOMPW_LIB_SHARED_H

#include "lib/file_stamp.h"
#include "policy/messages.h"

#include <stdatomic.h>

/* It does not change once it is loaded. */
struct shared {
    atomic_int users;
    struct file_stamps stamps;
    struct settings settings;
    /* The caller may close any descriptor between two calls, so none is kept. */
    struct filterset set;      /* what is held in memory */
    struct string_list large;  /* the paths of the other filters, for each call to open */
    uint64_t large_seals;      /* their sum, by which a call knows that it has opened the same */
    char warning[MESSAGE_MAX]; /* of the settings that were ignored */
};

/* The first is for everyone, and the others for groups that have filters of their own. */
enum { SHELF_PLACES = 4 };

struct shelf {
    struct string_list options; /* as on the PAM line */
    _Atomic pid_t locked_by;    /* or 0 */
    struct shared *places[SHELF_PLACES];
};

/* Loads the settings for `user`, who may be NULL. `warning` gets what is ignored. */
void shelf_load_settings(const struct shelf *shelf, const char *user, struct trust trust,
                         struct settings *settings, char warning[MESSAGE_MAX]);

/*
 * What is in force for everyone, or, given a user's `own` settings, the filters that those name.
 * Returns NULL without memory. Call shared_release() afterwards.
 */
struct shared *shelf_take(struct shelf *shelf, const struct settings *own);

/* Takes NULL too. */
void shared_release(struct shared *shared);

void shelf_clear(struct shelf *shelf);

bool name_same_data(const struct settings *a, const struct settings *b);

#endif
