/* SPDX-License-Identifier: BSD-3-Clause */
#include "pamstack/pwquality.h"

#include <glob.h>
#include <stdlib.h>
#include <string.h>
#include <strings.h>

static void take(const char *line, const char *name, int *value)
{
    size_t size = strlen(name);

    line += strspn(line, " \t");
    if (strncasecmp(line, name, size) == 0 && line[size] && strchr("= \t", line[size]))
        *value = (int)strtol(line + size + strspn(line + size, "= \t"), NULL, 10);
}

int pwquality_setting(const struct rule *rule, const char *name, int by_default)
{
    glob_t files = {.gl_pathc = 0};
    int value = by_default;

    glob("/etc/security/pwquality.conf.d/*.conf", 0, NULL, &files);
    glob("/etc/security/pwquality.conf", GLOB_APPEND, NULL, &files);
    for (size_t i = 0; i < files.gl_pathc; i++) {
        FILE *file = fopen(files.gl_pathv[i], "re");
        char line[1024];

        while (file && fgets(line, sizeof line, file))
            take(line, name, &value);
        if (file)
            fclose(file);
    }
    globfree(&files);
    for (int i = 0; rule && i < rule->argc; i++)
        take(rule->argv[i], name, &value);
    return value;
}
