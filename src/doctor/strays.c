/* SPDX-License-Identifier: BSD-3-Clause */
#include "doctor/checks.h"

#include "builder/filterfile.h"
#include "paths.h"
#include "policy/filterset.h"
#include "util/string_lists.h"
#include "util/system.h"

#include <string.h>

static bool is_in_use(const struct host *host, const char *path)
{
    bool used = is_same_file(path, LISTS_DIR) || strcmp(path, LISTS_DIR ".options") == 0;

    for (size_t i = 0; !used && i < host->opened.count; i++)
        used = is_same_file(path, host->opened.items[i]);
    for (size_t i = 0; !used && i < host->passed.count; i++)
        used = is_same_file(path, host->passed.items[i]);
    return used;
}

static void check_file(const struct host *host, const char *path, const char *directory)
{
    const char *name = base_name(path);
    char *above_lists AUTO_FREE = directory_of(LISTS_DIR);
    bool is_drop_in = is_same_file(directory, CONF_PATH ".d");

    if (file_is_filter(path)) {
        warning(host->findings, "file-unused", path,
                "is a filter, and is not used: its name must end in .bloom, and a filter setting "
                "must name it or its directory");
    } else if (is_drop_in && !name_has_suffix(name, ".conf")) {
        problem(host->findings, "file-unused", path, "rename it, or move it away",
                "is not read: the name of a drop-in must end in .conf");
    } else if (!is_drop_in && name_has_suffix(name, ".conf")) {
        warning(host->findings, "file-unused", path,
                "is not read unless conf= names it; drop-ins go in " CONF_PATH ".d");
    } else if (is_same_file(directory, above_lists)) {
        problem(host->findings, "file-unused", path,
                "move it into " LISTS_DIR ", and run \"bloompw update\"",
                "bans nothing: it is beside the directory of lists, and not in it");
    } else if (is_same_file(directory, STATE_DIR)) {
        warning(host->findings, "file-unused", path,
                "is not used: only *.bloom filters are; lists go in " LISTS_DIR);
    }
}

static void check_directory(const struct host *host, const char *directory)
{
    struct string_list names AUTO(list_clear) = {.count = 0};

    list_directory(directory, &names);
    for (size_t i = 0; i < names.count; i++) {
        const char *name = names.items[i];
        char *path AUTO_FREE = format_string("%s/%s", directory, name);
        /* Such a filter is read, or was reported as a fault. */
        bool is_filter = name_has_suffix(name, FILTER_SUFFIX) && list_has(&host->opened, directory);

        if (!is_filter && !is_backup_name(name) && strstr(name, "README") != name &&
            !is_in_use(host, path))
            check_file(host, path, directory);
    }
}

void check_strays(const struct host *host)
{
    char *above_lists AUTO_FREE = directory_of(LISTS_DIR);

    for (size_t i = 0; i < host->opened.count; i++)
        check_directory(host, host->opened.items[i]);
    if (host->opened.count > 0)
        check_directory(host, above_lists);
}
