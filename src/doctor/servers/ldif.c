/* SPDX-License-Identifier: BSD-3-Clause */
#include "doctor/servers/slapd.h"

#include "util/decode.h"
#include "util/memory.h"
#include "util/report.h"

#include <string.h>
#include <strings.h>

char *ldif_next_entry(char **rest)
{
    char *entry = *rest + strspn(*rest, "\n"), *end = strstr(entry, "\n\n");

    *rest = end ? end + 2 : entry + strlen(entry);
    if (end)
        *end = '\0';
    return *entry ? entry : NULL;
}

static char *decoded(const char *text, size_t size)
{
    char *value = allocate(size + 1, 1);

    if (bytes_from_base64(text, size, (uint8_t *)value) < 0)
        value[0] = '\0';
    return value;
}

char *ldif_value(const char *entry, const char *attribute)
{
    size_t size = strlen(attribute);

    for (const char *line = entry; *line; line += strcspn(line, "\n"), line += *line == '\n') {
        if (strncasecmp(line, attribute, size) != 0 || line[size] != ':')
            continue;

        const char *value = line + size + strspn(line + size, ":");
        value += *value == ' ';
        if (line[size + 1] == ':')
            return decoded(value, strcspn(value, "\n"));
        return format_string("%.*s", (int)strcspn(value, "\n"), value);
    }
    return format_string("%s", "");
}
