/* SPDX-License-Identifier: BSD-3-Clause */
#include "doctor/servers/slapd.h"

#include "util/ldif.h"
#include "util/memory.h"
#include "util/report.h"

#include <string.h>

char *ldif_next_entry(char **rest)
{
    char *entry = *rest + strspn(*rest, "\n"), *end = strstr(entry, "\n\n");

    *rest = end ? end + 2 : entry + strlen(entry);
    if (end)
        *end = '\0';
    return *entry ? entry : NULL;
}

struct wanted {
    char *attribute; /* in lower case */
    char *value;
};

static void keep_first(void *context, const struct ldif_line *line)
{
    struct wanted *wanted = context;

    if (!wanted->value && !line->flaw && strcmp(line->name, wanted->attribute) == 0)
        wanted->value = format_string("%s", line->value);
}

char *ldif_value(const char *entry, const char *attribute)
{
    char *name AUTO_FREE = lower_copy(attribute);
    struct wanted wanted = {.attribute = name};
    struct ldif_reader *reader AUTO_FREE = allocate(1, sizeof *reader);

    reader->take = keep_first;
    reader->context = &wanted;
    for (size_t size; *entry; entry += size + (entry[size] == '\n')) {
        size = strcspn(entry, "\n");
        ldif_feed(reader, entry, size, 0, false);
    }
    ldif_end(reader);
    return wanted.value ? wanted.value : format_string("%s", "");
}
