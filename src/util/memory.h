/* SPDX-License-Identifier: BSD-3-Clause */
/* The tool's memory: allocation that cannot fail, and release at the end of a scope. */
#ifndef BLOOMPW_UTIL_MEMORY_H
#define BLOOMPW_UTIL_MEMORY_H

#include "util/report.h"

/*
 * After a variable's name: the function is called on its address when it goes out of scope.
 * The variable needs an initialiser that the function can release.
 */
#define AUTO(release) __attribute__((cleanup(release)))
#define AUTO_FREE AUTO(free_pointee)
#define AUTO_CLOSE AUTO(close_stream)
void free_pointee(void *pointer);
void close_stream(FILE **stream);

/* Zeroed memory, or a copy. The tool cannot go on without it, so these exit with status 2. */
void *allocate(size_t count, size_t size) __attribute__((returns_nonnull, malloc));
void *reallocate(void *memory, size_t count, size_t size) __attribute__((returns_nonnull));
char *format_string(const char *format, ...) PRINTF_LIKE(1) __attribute__((returns_nonnull));

/* A copy with its ASCII letters in lower case. */
char *lower_copy(const char *text) __attribute__((returns_nonnull));

/* Makes room for one more item, in an array that has grown only through this function. */
void *grow_array(void *items, size_t count, size_t size) __attribute__((returns_nonnull));

#endif
