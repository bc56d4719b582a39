/* SPDX-License-Identifier: BSD-3-Clause */
#include "doctor/findings/findings.h"
#include "util/memory.h"

#include <stdarg.h>
#include <stdlib.h>
#include <string.h>

static bool is_known(const struct findings *findings, enum severity level, const char *code,
                     const char *subject, const char *part)
{
    for (size_t i = 0; i < findings->count; i++) {
        const struct finding *old = &findings->items[i];
        bool covers_group =
            !old->group[0] || (findings->group && strcmp(old->group, findings->group) == 0);

        if (old->level == level && strcmp(old->code, code) == 0 &&
            strcmp(old->subject, subject) == 0 && strcmp(old->part, part) == 0 && covers_group)
            return true;
    }
    return false;
}

static char *whole_text(const char *subject, const char *rest, const char *group)
{
    size_t size = strlen(subject);
    bool has_subject = strncmp(rest, subject, size) == 0 && strchr(": ", rest[size]);
    char *start AUTO_FREE =
        has_subject ? format_string("%s", rest) : format_string("%s: %s", subject, rest);

    if (group)
        return format_string("%s (for members of the group %s)", start, group);
    return format_string("%s", start);
}

void add_finding(struct findings *findings, enum severity level, const char *code,
                 const char *subject, const char *part, const char *mend, const char *format, ...)
{
    char rest[4096];
    va_list arguments;

    if (is_known(findings, level, code, subject, part))
        return;
    va_start(arguments, format);
    vsnprintf(rest, sizeof rest, format, arguments);
    va_end(arguments);
    findings->items = reallocate(findings->items, findings->count + 1, sizeof *findings->items);
    findings->items[findings->count++] =
        (struct finding){.level = level,
                         .code = code,
                         .subject = format_string("%s", subject),
                         .part = format_string("%s", part),
                         .group = format_string("%s", findings->group ? findings->group : ""),
                         .text = whole_text(subject, rest, findings->group),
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
        free(findings->items[i].part);
        free(findings->items[i].group);
        free(findings->items[i].text);
        free(findings->items[i].mend);
    }
    free(findings->items);
    list_clear(&findings->covered);
    list_clear(&findings->configured);
}
