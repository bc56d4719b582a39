/* SPDX-License-Identifier: BSD-3-Clause */
#include "doctor/findings.h"

#include <stdarg.h>
#include <stdlib.h>
#include <string.h>

bool has_mentioned(const struct findings *findings, const char *text)
{
    return findings->said && strstr(findings->said, text);
}

static void print_line(FILE *stream, const char *label, const char *text)
{
    fprintf(stream, "%-9s", label);
    print_safely(text, stream);
    putc('\n', stream);
}

/* False if it has been said. */
static __attribute__((format(printf, 3, 0))) bool say(struct findings *findings, const char *label,
                                                      const char *format, va_list arguments)
{
    char text[2048];

    vsnprintf(text, sizeof text, format, arguments);
    if (has_mentioned(findings, text))
        return false;
    print_line(findings->stream, label, text);

    char *said = format_string("%s\n%s", findings->said ? findings->said : "", text);
    free(findings->said);
    findings->said = said;
    return true;
}

void problem(struct findings *findings, const char *fix, const char *format, ...)
{
    va_list arguments;

    va_start(arguments, format);
    if (say(findings, "PROBLEM", format, arguments)) {
        print_line(findings->stream, "  fix", fix);
        findings->problems++;
    }
    va_end(arguments);
}

void warning(struct findings *findings, const char *format, ...)
{
    va_list arguments;

    va_start(arguments, format);
    findings->warnings += say(findings, "warning", format, arguments);
    va_end(arguments);
}

void not_checked(struct findings *findings, const char *format, ...)
{
    va_list arguments;

    va_start(arguments, format);
    findings->unchecked += say(findings, "unknown", format, arguments);
    va_end(arguments);
}

void hint(struct findings *findings, const char *format, ...)
{
    va_list arguments;

    va_start(arguments, format);
    say(findings, "hint", format, arguments);
    va_end(arguments);
}

void all_right(struct findings *findings, const char *format, ...)
{
    va_list arguments;

    va_start(arguments, format);
    say(findings, "ok", format, arguments);
    va_end(arguments);
}

void findings_free(struct findings *findings)
{
    free(findings->said);
    findings->said = NULL;
}
