#include "policy/filterset.h"

#include "filter/rate.h"
#include "paths.h"
#include "policy/trust.h"

#include <dirent.h>
#include <errno.h>
#include <limits.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>
#include <unistd.h>

/* Takes over `fd`. */
static void add_file(struct filterset *set, int fd, const char *path)
{
    size_t size = strlen(path) + 1;
    struct trusted_filter *trusted = calloc(1, sizeof *trusted + size);

    if (!trusted) {
        fault_set(&set->fault, FAULT_SYSTEM, path);
    } else if (filter_open(&trusted->filter, fd, memcpy(trusted->path, path, size), &set->fault)) {
        const struct header *header = &trusted->filter.header;
        trusted->loose = expected_rate(&header->geometry, header->entries) > PROBING_RATE_MAX;
        trusted->next = set->first;
        set->first = trusted;
        return;
    }
    free(trusted);
    close(fd);
}

static bool is_filter_name(const char *name)
{
    const char *dot = strrchr(name, '.');
    return name[0] != '.' && dot && strcmp(dot, ".bloom") == 0;
}

/* Takes over `fd`. */
static void add_directory(struct filterset *set, int fd, const char *path, uid_t owner)
{
    DIR *directory = fdopendir(fd);

    if (!directory) {
        fault_set(&set->fault, FAULT_SYSTEM, path);
        close(fd);
        return;
    }
    for (;;) {
        char inner[PATH_MAX + NAME_MAX + 1];
        struct stat status;

        errno = 0;
        const struct dirent *entry = readdir(directory);
        if (!entry)
            break;
        if (!is_filter_name(entry->d_name))
            continue;
        snprintf(inner, sizeof inner, "%s/%s", path, entry->d_name);
        int file = trust_open(inner, owner, &status, &set->fault);
        if (file >= 0)
            add_file(set, file, inner);
    }
    if (errno != 0)
        fault_set(&set->fault, FAULT_SYSTEM, path);
    closedir(directory);
}

static void add_path(struct filterset *set, const char *path, uid_t owner, bool optional)
{
    struct fault fault = {FAULT_NONE};
    struct stat status;
    int fd = trust_open(path, owner, &status, &fault);

    if (fd >= 0 && S_ISDIR(status.st_mode))
        add_directory(set, fd, path, owner);
    else if (fd >= 0)
        add_file(set, fd, path);
    else if (set->fault.kind == FAULT_NONE &&
             !(optional && fault.kind == FAULT_SYSTEM && fault.error_number == ENOENT))
        set->fault = fault;
}

void filterset_open(struct filterset *set, const struct settings *settings)
{
    const struct string_list *paths = &settings->filters;

    *set = (struct filterset){.fault = settings->fault};
    for (size_t i = 0; i < paths->count; i++)
        add_path(set, paths->items[i], settings->owner, false);
    if (paths->count == 0) {
        add_path(set, DATA_DIR, settings->owner, true);
        add_path(set, STATE_DIR, settings->owner, true);
    }
    if (!set->first)
        fault_set(&set->fault, FAULT_NO_FILTER,
                  paths->count > 0 ? paths->items[0] : DATA_DIR " and " STATE_DIR);
}

void filterset_close(struct filterset *set)
{
    while (set->first) {
        struct trusted_filter *trusted = set->first;
        set->first = trusted->next;
        close(trusted->filter.fd);
        free(trusted);
    }
}
