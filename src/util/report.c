/* SPDX-License-Identifier: BSD-3-Clause */
#include "util/report.h"

#include "policy/messages.h"

#include <limits.h>
#include <stdarg.h>
#include <string.h>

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
    if (status_is_showing || line[0]) {
        putc('\r', stderr);
        print_escaped(line, FOR_PEOPLE, stderr);
        fputs("\033[K", stderr);
    }
    status_is_showing = line[0];
    fflush(stderr);
    funlockfile(stderr);
}

void print_escaped(const char *text, enum escaping escaping, FILE *stream)
{
    for (ssize_t size; *text; text += size) {
        size_t at = 0;
        int32_t point = text_next(text, strnlen(text, 4), &at);

        size = (ssize_t)at;
        if (point < 0) {
            fprintf(stream, "%s\\x%02x", escaping == FOR_JSON ? "\\" : "", (uint8_t)*text);
        } else if (escaping == FOR_JSON && point <= 0xFFFF &&
                   (!text_is_printable(point) || point == '"' || point == '\\')) {
            fprintf(stream, "\\u%04x", (unsigned)point);
        } else if (escaping == FOR_HTML && point < 0x80 && strchr("<>&\"'", point)) {
            fprintf(stream, "&#%d;", (int)point);
        } else if (escaping == FOR_JSON || text_is_printable(point)) {
            fwrite(text, 1, (size_t)size, stream);
        } else {
            for (ssize_t i = 0; i < size; i++)
                fprintf(stream, "\\x%02x", (uint8_t)text[i]);
        }
    }
}

void print_line(const char *format, ...)
{
    char text[2 * PATH_MAX];
    va_list arguments;

    va_start(arguments, format);
    vsnprintf(text, sizeof text, format, arguments);
    va_end(arguments);
    print_escaped(text, FOR_PEOPLE, stdout);
    putchar('\n');
    explicit_bzero(text, sizeof text);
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
    print_escaped(text, FOR_PEOPLE, stderr);
    putc('\n', stderr);
    funlockfile(stderr);
}
