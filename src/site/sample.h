/* SPDX-License-Identifier: BSD-3-Clause */
/* How the site's lists are read, and reading one of them without building anything. */
#ifndef BLOOMPW_SITE_SAMPLE_H
#define BLOOMPW_SITE_SAMPLE_H

#include "lists/reader.h"

/* The options with which `update` reads every list, on top of those given. */
struct list_options site_options(struct list_options options);

struct sample {
    /* These two are of its first file that gives an entry. It has no kind if none does. */
    enum key_kind kind;
    bool has_heading_words;
    char entries[256]; /* a few of the first, in quotes */
};

/* Probes the list, and reads only its beginning, in silence. */
bool take_sample(const char *path, struct list_options options, struct sample *sample,
                 struct error *error);

/* Is the directory a tree of range files? False with an error if that cannot be told. */
bool is_range_tree(const char *path, struct error *error);

#endif
