/* SPDX-License-Identifier: BSD-3-Clause */
/* Errors on their way up, and notes on their way to stderr. */
#ifndef BLOOMPW_UTIL_REPORT_H
#define BLOOMPW_UTIL_REPORT_H

#include "filter/fault.h"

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
enum escaping { FOR_PEOPLE, FOR_JSON, FOR_HTML };
void print_escaped(const char *text, enum escaping escaping, FILE *stream);

/* Prints one line of results on stdout, escaped for people. */
void print_line(const char *format, ...) PRINTF_LIKE(1);

/* Is it only that this process may not read it? */
static inline bool fault_is_denial(const struct fault *fault)
{
    return fault->kind == FAULT_SYSTEM && fault->error_number == EACCES;
}

#endif
