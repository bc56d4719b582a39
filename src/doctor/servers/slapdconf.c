/* SPDX-License-Identifier: BSD-3-Clause */
#include "doctor/servers/slapd.h"

#include "filter/bytes.h"
#include "util/memory.h"
#include "util/report.h"

#include <stdlib.h>
#include <strings.h>

enum { DEPTH_MAX = 8 };

/* A directive without a value turns something on. */
static const struct {
    const char *directive, *attribute;
} copied[] = {
    {.directive = "modulepath", .attribute = "olcModulePath"},
    {.directive = "ppolicy_default", .attribute = "olcPPolicyDefault"},
    {.directive = "ppolicy_hash_cleartext", .attribute = "olcPPolicyHashCleartext"},
    {.directive = "ppolicy_check_module", .attribute = "olcPPolicyCheckModule"},
};

struct conversion {
    FILE *out;
    int databases; /* slapcat counts them from 1, without its own two */
};

static void convert(struct conversion *conversion, const char *place, const char *directive,
                    const char *value)
{
    FILE *out = conversion->out;

    if (strcasecmp(directive, "database") == 0) {
        conversion->databases +=
            strcasecmp(value, "config") != 0 && strcasecmp(value, "frontend") != 0;
        fprintf(out, "\nolcDatabase: {%d}%s\n", conversion->databases, value);
    }
    if (strcasecmp(directive, "overlay") == 0 && strcasecmp(value, "ppolicy") == 0)
        fprintf(out, "\ndn: %s\nobjectClass: olcPPolicyConfig\n", place);
    for (size_t i = 0; i < COUNT_OF(copied); i++)
        if (strcasecmp(directive, copied[i].directive) == 0)
            fprintf(out, "%s: %s\n", copied[i].attribute,
                    !value[0] || strcasecmp(value, "on") == 0 ? "TRUE" : value);
}

/* NOLINTNEXTLINE(misc-no-recursion): DEPTH_MAX bounds it */
static bool convert_file(struct conversion *conversion, const char *path, int depth)
{
    FILE *file AUTO_CLOSE = depth < DEPTH_MAX ? fopen(path, "re") : NULL;
    char line[4096], directive[64], value[sizeof line];
    bool ok = file != NULL;

    for (unsigned number = 1; ok && fgets(line, sizeof line, file); number++) {
        value[0] = '\0';
        /* A line that begins with a blank continues the one before. */
        if (strchr(" \t", line[0]) || (sscanf(line, "%63s \"%4095[^\"]", directive, value) < 2 &&
                                       sscanf(line, "%63s %4095s", directive, value) < 1))
            continue;

        char *place AUTO_FREE = format_string("%s:%u", path, number);
        convert(conversion, place, directive, value);
        ok = strcasecmp(directive, "include") != 0 || convert_file(conversion, value, depth + 1);
    }
    explicit_bzero(line, sizeof line);
    explicit_bzero(value, sizeof value);
    return ok;
}

char *slapd_conf_as_entries(const char *path)
{
    char *entries = NULL;
    size_t size;
    struct conversion conversion = {.out = open_memstream(&entries, &size)};
    bool ok = conversion.out && convert_file(&conversion, path, 0);

    if (conversion.out)
        fclose(conversion.out);
    if (ok)
        return entries;
    free(entries);
    return NULL;
}
