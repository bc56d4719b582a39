/* SPDX-License-Identifier: BSD-3-Clause */
/* Where a server's configuration names bloompw, whatever the server makes of that. */
#include "doctor/servers/server.h"
#include "filter/bytes.h"
#include "util/memory.h"
#include "util/system.h"

#include <errno.h>
#include <string.h>
#include <strings.h>

enum { DEPTH_MAX = 8 };

static char *search(const char *path, int depth, char **unread);

/* A realm, a share or a directory may have our name too, so there must be more than that. */
static bool names_plugin(const char *line)
{
    static const char *const signs[] = {"module", "script", ".so", "bloompw:", "bloompw-samba"};
    bool has_sign = false;

    for (size_t i = 0; i < COUNT_OF(signs); i++)
        has_sign |= strcasestr(line, signs[i]) != NULL;
    return has_sign && strcasestr(line, "bloompw");
}

/* "include PATH", "includedir PATH" and "include = PATH". */
static const char *included_by(char *line)
{
    char *path = strchr(line, '/');

    if (strncasecmp(line, "include", strlen("include")) != 0 || !path)
        return NULL;
    path[strcspn(path, "\"\r\n")] = '\0';
    return path;
}

/* NOLINTNEXTLINE(misc-no-recursion): DEPTH_MAX bounds it */
static char *search_file(FILE *file, const char *path, int depth, char **unread)
{
    char *line AUTO_FREE = NULL, *found = NULL;
    size_t room = 0;

    for (unsigned number = 1; !found && getline(&line, &room, file) > 0; number++) {
        char *text = line + strspn(line, " \t");
        const char *included = included_by(text);

        if (included)
            found = search(included, depth + 1, unread);
        else if (!strchr("#;", text[0]) && names_plugin(text))
            found = format_string("%s:%u", path, number);
    }
    return found;
}

/* NOLINTNEXTLINE(misc-no-recursion) */
static char *search(const char *path, int depth, char **unread)
{
    struct string_list names AUTO(list_clear) = {.count = 0};
    bool is_file = depth < DEPTH_MAX && !list_directory(path, &names);
    FILE *file AUTO_CLOSE = is_file ? fopen(path, "re") : NULL;
    char *found = NULL;

    if (is_file && !file && errno != ENOENT && !*unread)
        *unread = format_string("%s: %s", path, strerror(errno));
    for (size_t i = 0; !found && i < names.count; i++) {
        char *inner AUTO_FREE = format_string("%s/%s", path, names.items[i]);

        found = strchr(names.items[i], '~') ? NULL : search(inner, depth + 1, unread);
    }
    return file ? search_file(file, path, depth, unread) : found;
}

char *find_mention(const char *path, char **unread)
{
    return search(path, 0, unread);
}
