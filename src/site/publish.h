/* SPDX-License-Identifier: BSD-3-Clause */
/* The last step of `update`: all that is new comes in, and only then is anything taken away. */
#ifndef BLOOMPW_SITE_PUBLISH_H
#define BLOOMPW_SITE_PUBLISH_H

#include "site/plan.h"

struct publisher {
    /* Is told of each filter that is made. With no header, it is removed. */
    void (*announce)(void *context, const char *path, const struct header *header);
    void *context;
};

/*
 * Wherever it fails or is killed, each entry that was refused before and is still in a list is
 * still refused. `headers` has one for each step: that of its staged filter, if it builds one.
 */
bool publish(struct plan *plan, const struct header *headers, const struct publisher *publisher,
             struct error *error);

#endif
