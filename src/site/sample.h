/* SPDX-License-Identifier: BSD-3-Clause */
/* How the site's lists are read, and reading one of them without building anything. */
#ifndef BLOOMPW_SITE_SAMPLE_H
#define BLOOMPW_SITE_SAMPLE_H

#include "lists/reader.h"

/* The options with which `update` reads every list, on top of those given. */
struct list_options site_options(struct list_options options);

struct sample {
    struct list_plan plan; /* of its first file that gives an entry; has no kind if none does */
    char entries[256];     /* a few of the first, in quotes */
};

/* Probes the list, and reads only its beginning, in silence. The caller zeroes the sample. */
bool take_sample(const char *path, struct list_options options, struct sample *sample,
                 struct error *error);

#endif
