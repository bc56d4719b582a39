/* SPDX-License-Identifier: BSD-3-Clause */
/* The entries of lists as text, read by a confined child. */
#ifndef BLOOMPW_LISTS_PASSWORDS_H
#define BLOOMPW_LISTS_PASSWORDS_H

#include "lists/reader.h"
#include "util/confined/confined.h"

/*
 * Is given an entry, and the place of its list. False if no more are wanted of any list. A zero
 * byte follows the entry, which has none itself, and at most 3 * PASSWORD_MAX others.
 */
typedef bool password_taker(void *context, size_t list, struct span password);

struct password_source {
    char *path;
    struct list_options options;
    bool is_optional; /* if it cannot be read, that is a notice; and its hashes are passed over */
};

/* The caller sets the first six members. It may not be moved once it is started. */
struct password_reading {
    const struct password_source *sources;
    size_t count;
    uint64_t most;        /* about so many of each list are enough; 0 for all */
    password_taker *take; /* without it, the lists are read only for their notices and errors */
    void *context;
    struct listener listener; /* hears for those sources that have a listener, and of failures */

    struct confined job;
    char **paths;
    size_t current;
};

/* As confined_start() and its two companions. */
bool passwords_start(struct password_reading *reading, struct error *error);
bool passwords_finish(struct password_reading *reading, struct error *error);
void passwords_cancel(struct password_reading *reading);

/* All of that for one list. */
bool read_passwords(const char *path, struct list_options options, password_taker *take,
                    struct error *error);

/* Runs another job that may open this one list. */
bool confine_to_list(const char *path, struct confined *job, struct error *error);

#endif
