/* SPDX-License-Identifier: BSD-3-Clause */
#include "doctor/findings.h"
#include "util/memory.h"

#include <stdarg.h>
#include <stdlib.h>
#include <string.h>

void add_finding(struct findings *findings, enum severity level, const char *code,
                 const char *subject, const char *mend, const char *format, ...)
{
    char rest[2048];
    va_list arguments;

    va_start(arguments, format);
    vsnprintf(rest, sizeof rest, format, arguments);
    va_end(arguments);

    size_t size = strlen(subject);
    bool has_subject = strncmp(rest, subject, size) == 0 && strchr(": ", rest[size]);
    char *text = has_subject ? format_string("%s", rest) : format_string("%s: %s", subject, rest);
    for (size_t i = 0; i < findings->count; i++) {
        if (strcmp(findings->items[i].text, text) == 0) {
            free(text);
            return;
        }
    }
    findings->items = reallocate(findings->items, findings->count + 1, sizeof *findings->items);
    findings->items[findings->count++] =
        (struct finding){.level = level,
                         .code = code,
                         .subject = format_string("%s", subject),
                         .text = text,
                         .mend = mend ? format_string("%s", mend) : NULL};
    findings->at_level[level]++;
}

bool has_finding(const struct findings *findings, const char *code, const char *subject)
{
    for (size_t i = 0; i < findings->count; i++)
        if (strcmp(findings->items[i].code, code) == 0 &&
            strcmp(findings->items[i].subject, subject) == 0)
            return true;
    return false;
}

void findings_free(struct findings *findings)
{
    for (size_t i = 0; i < findings->count; i++) {
        free(findings->items[i].subject);
        free(findings->items[i].text);
        free(findings->items[i].mend);
    }
    free(findings->items);
    list_clear(&findings->covered);
}
