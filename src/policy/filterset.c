/* SPDX-License-Identifier: BSD-3-Clause */
#include "policy/filterset.h"

#include "filter/rate.h"
#include "paths.h"
#include "policy/trust.h"

#include <stdio.h>
#include <stdlib.h>
#include <string.h>
#include <unistd.h>

enum { COPIES_BYTES_MAX = 22 << 20 };

/* Takes over `fd`. */
static void add_file(struct filterset *set, int fd, const char *path)
{
    size_t size = strlen(path) + 1;
    struct trusted_filter *trusted = calloc(1, sizeof *trusted + size);

    if (!trusted) {
        fault_set(&set->fault, FAULT_SYSTEM, path);
        close(fd);
    } else if (filter_open_privately(&trusted->filter, fd, memcpy(trusted->path, path, size),
                                     &set->allowance, &set->fault)) {
        const struct header *header = &trusted->filter.header;
        trusted->loose = expected_rate(&header->geometry, header->entries) > PROBING_RATE_MAX;
        trusted->next = set->first;
        set->first = trusted;
    } else {
        filter_close(&trusted->filter);
        free(trusted);
    }
}

static void add_directory(struct filterset *set, const char *directory, uid_t owner)
{
    struct string_list paths = {.count = 0};

    trust_list(directory, FILTER_SUFFIX, owner, &paths, &set->fault);
    for (size_t i = 0; i < paths.count; i++) {
        struct stat status;
        int fd = trust_open(paths.items[i], owner, &status, &set->fault);

        if (fd >= 0)
            add_file(set, fd, paths.items[i]);
    }
    list_clear(&paths);
}

static void add_path(struct filterset *set, const char *path, uid_t owner, bool optional)
{
    struct fault fault = {.kind = FAULT_NONE};
    struct stat status;
    int fd = trust_open(path, owner, &status, &fault);

    if (fd >= 0 && S_ISDIR(status.st_mode)) {
        close(fd);
        add_directory(set, path, owner);
    } else if (fd >= 0) {
        add_file(set, fd, path);
    } else if (!(optional && fault_is_absence(&fault))) {
        fault_keep(&set->fault, &fault);
    }
}

bool filterset_beside_starter(const struct filterset *set, const char *name, char path[PATH_MAX])
{
    for (const struct trusted_filter *trusted = set->first; trusted; trusted = trusted->next) {
        const char *own = strrchr(trusted->path, '/') + 1;

        if (strcmp(own, STARTER_NAME) == 0)
            return snprintf(path, PATH_MAX, "%.*s%s", (int)(own - trusted->path), trusted->path,
                            name) < PATH_MAX;
    }
    return false;
}

void filterset_open(struct filterset *set, const struct settings *settings)
{
    filterset_reopen(set, settings, (struct model_file){.bytes = NULL});
}

void filterset_reopen(struct filterset *set, const struct settings *settings,
                      struct model_file model)
{
    const struct string_list *paths = &settings->filters;
    char path[PATH_MAX];

    *set =
        (struct filterset){.model = model, .allowance = COPIES_BYTES_MAX, .fault = settings->fault};
    for (size_t i = 0; i < paths->count; i++)
        add_path(set, paths->items[i], settings->owner, false);
    if (paths->count == 0) {
        add_path(set, DATA_DIR, settings->owner, true);
        add_path(set, STATE_DIR, settings->owner, true);
    }
    for (size_t i = 0; i < settings->group_filters.count; i++)
        add_path(set, settings->group_filters.items[i], settings->owner, false);
    if (!set->first)
        fault_set(&set->fault, FAULT_NO_FILTER,
                  paths->count > 0 ? paths->items[0] : DATA_DIR " and " STATE_DIR);
    if (settings->match == MATCH_VARIANTS && filterset_beside_starter(set, MODEL_NAME, path))
        model_load(&set->model, path, settings->owner, &set->fault);
    else
        model_free(&set->model);
}

void filterset_use_cache(struct filterset *set)
{
    for (struct trusted_filter *trusted = set->first; trusted; trusted = trusted->next)
        filter_use_cache(&trusted->filter);
}

void filterset_close(struct filterset *set)
{
    model_free(&set->model);
    while (set->first) {
        struct trusted_filter *trusted = set->first;
        set->first = trusted->next;
        filter_close(&trusted->filter);
        free(trusted);
    }
}
