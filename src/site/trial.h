/* SPDX-License-Identifier: BSD-3-Clause */
/* Reading one of the site's lists without building anything, to learn what it gives. */
#ifndef BLOOMPW_SITE_TRIAL_H
#define BLOOMPW_SITE_TRIAL_H

#include "site/lists.h"

struct trial {
    struct site *site; /* is told of what cannot be read */
    const char *path;

    enum key_kind kind; /* KEY_UNKNOWN if it gives no entry */
    char sample[256];   /* a few of its first entries, in quotes */
};

/* Each is false if the list cannot be read. The second reads all of it, and prints the count. */
bool try_beginning(struct trial *trial, struct list_options options);
bool try_whole(struct trial *trial, struct list_options options, unsigned threads);

/* Has the members of archives that are no lists told to the trial's site. */
struct list_options options_for(struct trial *trial, struct list_options options);

#endif
