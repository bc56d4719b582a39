/* SPDX-License-Identifier: BSD-3-Clause */
/* The one step that looks at a file's beginning, and makes the plan by which it is read. */
#ifndef BLOOMPW_LISTS_FORMAT_PROBE_H
#define BLOOMPW_LISTS_FORMAT_PROBE_H

#include "lists/format/plan.h"
#include "lists/input/files.h"
#include "util/tally.h"

struct probe {
    const struct input_files *files;
    const struct list_options *options;
    enum key_kind range_kind; /* of the tree of range files that the file is in, if that is known */
    struct legacy_sample *sample;
};

/*
 * `*stream` is the file that `files` returned last, and gets a decoder if it needs one. The caller
 * has set the plan's `prefix`.
 */
bool probe_list(struct stream **stream, const struct probe *probe, struct list_plan *plan,
                struct error *error);

enum { DESCRIPTION_BYTES = 200 };

/* For the report, such as "gzip, UTF-8, plain list". The tally is that of the whole file. */
void describe_plan(const struct list_plan *plan, const struct tally *tally,
                   char text[DESCRIPTION_BYTES]);

#endif
