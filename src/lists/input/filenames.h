/* SPDX-License-Identifier: BSD-3-Clause */
/* What a file's name says about whether it is a list. */
#ifndef BLOOMPW_LISTS_INPUT_FILENAMES_H
#define BLOOMPW_LISTS_INPUT_FILENAMES_H

#include <stdbool.h>
#include <stddef.h>

#define OPTIONS_SUFFIX ".options"

/* The length of the name before `ending` and any compressor's own; 0 if it ends otherwise. */
size_t stem_before(const char *name, const char *ending);

/* The path of the .aff file that would go with a .dic file, for the caller to free; or NULL. */
char *affix_file_of(const char *path);

/* Why a member of a directory or an archive is passed over, or NULL. */
const char *ignored_by_name(const char *path);

/* The same for `update`, which passes over more. `path` is within its directory or an archive. */
const char *left_out_of_update(const char *path);

/* Is it named as a README, a licence or the like is? */
bool is_named_like_readme(const char *name);

/* As an office program's file, which is a zip archive within? */
bool is_named_like_document(const char *name);

#endif
