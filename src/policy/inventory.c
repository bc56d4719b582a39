/* SPDX-License-Identifier: BSD-3-Clause */
#include "policy/inventory.h"

#include "policy/conffile.h"
#include "policy/escape.h"

#include <stdlib.h>
#include <string.h>

char *inventory_prefix(const char *directory)
{
    size_t size = 4 * strlen(directory) + 1;
    char *prefix = calloc(size + 1, 1);

    if (!prefix)
        return NULL;
    size = strlen(escape_for_log(directory, false, prefix, size));
    while (size > 0 && prefix[size - 1] == '/')
        prefix[--size] = '\0';
    prefix[size] = '/';
    return prefix;
}

bool inventory_line_is_in(const char *line, const char *prefix)
{
    return strncmp(line, prefix, strlen(prefix)) == 0 && !strchr(line + strlen(prefix), '/');
}

static bool is_among(const char *name, const struct string_list *paths)
{
    char escaped[4 * NAME_MAX + 1];

    for (size_t i = 0; i < paths->count; i++) {
        escape_for_log(strrchr(paths->items[i], '/') + 1, false, escaped, sizeof escaped);
        if (strcmp(escaped, name) == 0)
            return true;
    }
    return false;
}

void inventory_check(const char *directory, const struct string_list *paths,
                     const struct trust *trust, struct fault *fault)
{
    struct fault unread = {.kind = FAULT_NONE};
    char *text = conffile_read(INVENTORY_PATH, trust, &unread);
    char *prefix = inventory_prefix(directory);

    if (!fault_is_absence(&unread))
        fault_keep(fault, &unread);
    if (!prefix)
        fault_set(fault, FAULT_SYSTEM, "memory");
    for (char *rest = text, *line; prefix && (line = strsep(&rest, "\n"));)
        if (inventory_line_is_in(line, prefix) && !is_among(line + strlen(prefix), paths))
            fault_set(fault, FAULT_LOST, line);
    free(prefix);
    free(text);
}
