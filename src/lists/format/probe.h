/* SPDX-License-Identifier: BSD-3-Clause */
/* The one step that looks at a file's beginning, and makes the plan by which it is read. */
#ifndef BLOOMPW_LISTS_FORMAT_PROBE_H
#define BLOOMPW_LISTS_FORMAT_PROBE_H

#include "lists/format/plan.h"
#include "lists/input/files.h"

/*
 * `*stream` is the file that `files` returned last, and gets a decoder if it needs one. The caller
 * has set the plan's `prefix`. `range_kind` is that of the tree of range files that it is in, if
 * that is known.
 */
bool probe_list(struct stream **stream, const struct input_files *files,
                const struct list_options *options, enum key_kind range_kind,
                struct list_plan *plan, struct error *error);

/* Peeks at the stream. */
struct span head_of(struct stream *stream);

/* The size of the whole lines. A final CR may be half of a CRLF, so it waits for more. */
size_t whole_lines(const char *text, size_t size);

#endif
