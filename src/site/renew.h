/* SPDX-License-Identifier: BSD-3-Clause */
/* One run of `update`: brings the filters in line with the lists, as far as those can be read. */
#ifndef BLOOMPW_SITE_RENEW_H
#define BLOOMPW_SITE_RENEW_H

#include "site/lists.h"

struct renewal {
    struct site site;
    const char *directory; /* of the filters */
    struct job_options options;
    /* Adds a list's own options. They last until the next call. */
    bool (*read_options)(const char *path, struct job_options *options, struct error *error);
    /* Is told of each filter that is made, or would be. With no header, it is removed. */
    void (*announce)(const struct renewal *renewal, const char *path, const struct header *header);
    bool is_dry_run;
    bool changed;
};

/* False if the run could not go on. What the site was told of does not count for that. */
bool renew_filters(struct renewal *renewal, struct error *error);

#endif
