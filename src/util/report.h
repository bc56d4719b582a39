/* SPDX-License-Identifier: BSD-3-Clause */
/* Errors on their way up, and notes on their way to stderr. */
#ifndef BLOOMPW_UTIL_REPORT_H
#define BLOOMPW_UTIL_REPORT_H

#include "filter/fault.h"
#include "policy/stringlist.h"

#include <errno.h>
#include <stddef.h>
#include <stdio.h>

/* Empty while nothing has failed. */
struct error {
    char text[1280];
    bool names_option; /* one of a list's options would settle it */
    size_t input;      /* the list that it is about, from 1; or 0 */
};

#define PRINTF_LIKE(at) __attribute__((format(printf, at, (at) + 1)))

void error_set(struct error *error, const char *format, ...) PRINTF_LIKE(2);
void error_set_errno(struct error *error, const char *format, ...) PRINTF_LIKE(2);
void error_set_fault(struct error *error, const struct fault *fault);

/* Each records the error, unless there is one already, and is false. */
#define fail(...) (error_set(__VA_ARGS__), false)
#define fail_for_option(error, ...)                                                                \
    ((error)->names_option |= !(error)->text[0], fail(error, __VA_ARGS__))
#define fail_errno(...) (error_set_errno(__VA_ARGS__), false) /* appends ": " and errno's text */
#define fail_fault(...) (error_set_fault(__VA_ARGS__), false)

/* Prints "bloompw: ..." as one line on stderr, in place of a progress bar if one is showing. */
void note(const char *format, ...) PRINTF_LIKE(1);

/* Shows a line that the next status or note overwrites. "" removes it. */
void show_status(const char *line);

/*
 * All text from outside, such as a file's name, is printed through this. It escapes whatever could
 * steer a terminal or reorder a line, and bytes that are not UTF-8.
 */
enum escaping { FOR_PEOPLE, FOR_JSON };
void print_escaped(const char *text, enum escaping escaping, FILE *stream);

/* Prints one line of results on stdout, escaped for people. */
void print_line(const char *format, ...) PRINTF_LIKE(1);

/* After a variable's name: the function is called on its address when it goes out of scope. */
#define AUTO(release) __attribute__((cleanup(release)))
#define AUTO_FREE AUTO(free_pointee)
#define AUTO_CLOSE AUTO(close_stream)
void free_pointee(void *pointer);
void close_stream(FILE **stream);

/* Zeroed memory, or a copy. The tool cannot go on without it, so these exit with status 2. */
void *allocate(size_t count, size_t size) __attribute__((returns_nonnull, malloc));
void *reallocate(void *memory, size_t count, size_t size) __attribute__((returns_nonnull));
char *format_string(const char *format, ...) PRINTF_LIKE(1) __attribute__((returns_nonnull));
void list_take(struct string_list *list, char *value);
void list_extend(struct string_list *list, const struct string_list *more);
#define list_printf(list, ...) list_take(list, format_string(__VA_ARGS__))
#define list_append(list, value) list_printf(list, "%s", value)

/* The string's place in the list, or the list's length if it is not there. */
size_t list_find(const struct string_list *list, const char *value);
#define list_has(list, value) (list_find(list, value) < (list)->count)

/* Is it only that this process may not read it? */
static inline bool fault_is_denial(const struct fault *fault)
{
    return fault->kind == FAULT_SYSTEM && fault->error_number == EACCES;
}

#endif
