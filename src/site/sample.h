/* SPDX-License-Identifier: BSD-3-Clause */
/* How the site's lists are read, and reading one of them without building anything. */
#ifndef BLOOMPW_SITE_SAMPLE_H
#define BLOOMPW_SITE_SAMPLE_H

#include "lists/reader.h"

/* The options with which `update` reads every list, on top of those given. */
struct list_options site_options(struct list_options options);

struct sample {
    enum key_kind kind; /* KEY_UNKNOWN if it gives no entry */
    char entries[256];  /* a few of the first, in quotes */
    struct error member_failure;
};

/* Reads only its beginning, in silence. */
bool take_sample(const char *path, struct list_options options, struct sample *sample,
                 struct error *error);

#endif
