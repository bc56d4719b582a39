/* SPDX-License-Identifier: BSD-3-Clause */
#include "util/report.h"

#include "policy/messages.h"

#include <errno.h>
#include <stdarg.h>
#include <stdlib.h>
#include <string.h>
#include <unistd.h>

/* Guarded by stderr's lock. */
static bool status_is_showing;

void error_set(struct error *error, const char *format, ...)
{
    va_list arguments;

    if (error->text[0])
        return;
    va_start(arguments, format);
    vsnprintf(error->text, sizeof error->text, format, arguments);
    va_end(arguments);
}

void error_set_errno(struct error *error, const char *format, ...)
{
    struct fault cause = {.kind = FAULT_SYSTEM, .error_number = errno};
    char what[1024], text[MESSAGE_MAX];
    va_list arguments;

    va_start(arguments, format);
    vsnprintf(what, sizeof what, format, arguments);
    va_end(arguments);
    error_set(error, "%s%s", what, fault_text(&cause, text));
}

void error_set_fault(struct error *error, const struct fault *fault)
{
    char text[MESSAGE_MAX];

    error_set(error, "%s", fault_text(fault, text));
}

void show_status(const char *line)
{
    flockfile(stderr);
    if (status_is_showing || line[0])
        fprintf(stderr, "\r%s\033[K", line);
    status_is_showing = line[0];
    fflush(stderr);
    funlockfile(stderr);
}

void print_safely(const char *text, FILE *stream)
{
    for (; *text; text++) {
        if ((unsigned char)*text < ' ' || *text == 0x7F)
            fprintf(stream, "\\x%02x", (unsigned)*text);
        else
            putc(*text, stream);
    }
}

void note(const char *format, ...)
{
    char text[2048];
    va_list arguments;

    va_start(arguments, format);
    vsnprintf(text, sizeof text, format, arguments);
    va_end(arguments);
    flockfile(stderr);
    show_status("");
    fputs("bloompw: ", stderr);
    print_safely(text, stderr);
    putc('\n', stderr);
    funlockfile(stderr);
}

static void *or_exit(void *memory)
{
    if (!memory) {
        note("out of memory");
        _exit(2);
    }
    return memory;
}

void *allocate(size_t count, size_t size)
{
    return or_exit(calloc(count ? count : 1, size));
}

void *reallocate(void *memory, size_t count, size_t size)
{
    return or_exit(reallocarray(memory, count ? count : 1, size));
}

char *format_string(const char *format, ...)
{
    va_list arguments;
    char *text;

    va_start(arguments, format);
    int size = vasprintf(&text, format, arguments);
    va_end(arguments);
    return or_exit(size < 0 ? NULL : text);
}

void list_append(struct string_list *list, const char *value)
{
    list->items = reallocate(list->items, list->count + 1, sizeof *list->items);
    list->items[list->count++] = format_string("%s", value);
}
