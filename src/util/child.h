/* SPDX-License-Identifier: BSD-3-Clause */
/* Work that is done in a process of its own, perhaps as another user. */
#ifndef BLOOMPW_UTIL_CHILD_H
#define BLOOMPW_UTIL_CHILD_H

#include <stdbool.h>

/*
 * Calls `work` in a child, as `user` unless that is NULL. Returns what it wrote to its standard
 * output and error, for the caller to free. `succeeded` gets whether `work` returned true.
 */
char *run_in_child(bool (*work)(const void *context), const void *context, const char *user,
                   bool *succeeded);

/* The same for a program. `argv` ends with NULL, and argv[0] is a name for find_program(). */
char *run_program(const char *const *argv, const char *user, bool *succeeded);

/* The path of a program in the system's own directories, for the caller to free; or NULL. */
char *find_program(const char *name);

#endif
