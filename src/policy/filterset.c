/* SPDX-License-Identifier: BSD-3-Clause */
#include "policy/filterset.h"

#include "filter/bytes.h"
#include "policy/inventory.h"

#include <stdio.h>
#include <stdlib.h>
#include <string.h>
#include <unistd.h>

enum { LOOKS_MAX = 8 };

/* Takes over `fd`. */
static void add_file(struct filterset *set, int fd, const char *path)
{
    size_t size = strlen(path) + 1;
    struct trusted_filter *trusted = calloc(1, sizeof *trusted + size);

    if (!trusted) {
        fault_set(&set->fault, FAULT_SYSTEM, path);
        close(fd);
    } else if (filter_open(&trusted->filter, fd, memcpy(trusted->path, path, size), &set->allowance,
                           &set->fault)) {
        const struct header *header = &trusted->filter.header;
        trusted->loose = expected_rate(&header->geometry, header->entries) > PROBING_RATE_MAX;
        trusted->next = set->first;
        set->first = trusted;
    } else {
        filter_close(&trusted->filter);
        free(trusted);
    }
}

/* Lists a directory's filters. The result changes whenever one comes, goes or is replaced. */
static uint64_t survey(const char *directory, const struct trust *trust, struct string_list *paths,
                       struct fault *fault)
{
    uint64_t state = 0;

    list_clear(paths);
    trust_list(directory, FILTER_SUFFIX, trust, paths, fault);
    for (size_t i = 0; i < paths->count; i++) {
        struct stat status;

        state = checksum_continue(state, (const uint8_t *)paths->items[i], strlen(paths->items[i]));
        if (stat(paths->items[i], &status) == 0) {
            /* The time, because a new file may get the number of one that is gone. */
            const uint64_t facts[] = {status.st_ino, (uint64_t)status.st_mtim.tv_sec,
                                      (uint64_t)status.st_mtim.tv_nsec};

            state = checksum_continue(state, (const uint8_t *)facts, sizeof facts);
        }
    }
    return state;
}

/*
 * False if the filters changed meanwhile, so that an entry may have moved from one that was not yet
 * open to one that was. It looks twice afterwards, since a long listing is not taken at one moment.
 */
static bool add_listed(struct filterset *set, const char *directory, const struct trust *trust)
{
    struct string_list paths = {.count = 0};
    struct fault lost = {.kind = FAULT_NONE};
    struct stat status;
    uint64_t before = survey(directory, trust, &paths, &set->fault);
    bool is_steady = true;

    inventory_check(directory, &paths, trust, &lost);
    for (size_t i = 0; i < paths.count; i++) {
        int fd = trust_open(paths.items[i], trust, &status, &set->fault);

        if (fd >= 0)
            add_file(set, fd, paths.items[i]);
    }
    for (int looks = 0; looks < 2 && is_steady; looks++)
        is_steady = survey(directory, trust, &paths, &set->fault) == before;
    if (is_steady)
        fault_keep(&set->fault, &lost);
    list_clear(&paths);
    return is_steady;
}

bool wait_for_filters(int tries)
{
    if (tries < LOOKS_MAX)
        usleep(1000U << tries);
    return tries < LOOKS_MAX;
}

static void add_directory(struct filterset *set, const char *directory, const struct trust *trust)
{
    struct filterset before = *set;

    for (int tries = 1; !add_listed(set, directory, trust); tries++) {
        if (!wait_for_filters(tries)) {
            fault_set(&set->fault, FAULT_CHANGING, directory);
            return;
        }
        while (set->first != before.first)
            filterset_remove(&set->first);
        if (!fault_is_absence(&set->fault))
            before.fault = set->fault;
        *set = before;
    }
}

void filterset_add(struct filterset *set, const char *path, const struct trust *trust,
                   bool optional)
{
    struct fault fault = {.kind = FAULT_NONE};
    struct stat status;
    int fd = trust_open(path, trust, &status, &fault);

    if (optional && fault_is_absence(&fault))
        inventory_check(path, &(struct string_list){.count = 0}, trust, &set->fault);
    else
        fault_keep(&set->fault, &fault);
    if (fd >= 0 && S_ISDIR(status.st_mode)) {
        close(fd);
        add_directory(set, path, trust);
    } else if (fd >= 0) {
        add_file(set, fd, path);
    }
}

void filterset_data_path(const struct filterset *set, const struct trust *trust, const char *name,
                         char path[PATH_MAX])
{
    for (const struct trusted_filter *trusted = set->first; trusted; trusted = trusted->next) {
        const char *own = strrchr(trusted->path, '/') + 1;
        struct fault fault = {.kind = FAULT_NONE};
        struct stat status;

        if (strcmp(own, STARTER_NAME) != 0)
            continue;
        snprintf(path, PATH_MAX, "%.*s%s", (int)(own - trusted->path), trusted->path, name);
        int fd = trust_open(path, trust, &status, &fault);
        if (fd >= 0)
            close(fd);
        if (!fault_is_absence(&fault))
            return;
    }
    snprintf(path, PATH_MAX, DATA_DIR "/%s", name);
}

static bool ends_in_its_checksum(const struct image *image)
{
    size_t size = image->size - CHECKSUM_BYTES;

    return checksum_continue(0, image->bytes, size) == load_le64(image->bytes + size);
}

void filterset_read_model(struct filterset *set, int fd, const struct stat *status,
                          const char *path, struct fault *fault)
{
    struct image *image = &set->model_image;

    if (!S_ISREG(status->st_mode) || status->st_size < CHECKSUM_BYTES ||
        status->st_size > MODEL_BYTES_MAX ||
        !image_load(image, fd, (size_t)status->st_size, path, fault) ||
        !ends_in_its_checksum(image) || !model_parse(&set->model, image->bytes, image->size)) {
        fault_set(fault, FAULT_MODEL, path);
        image_free(image);
    }
}

static void add_model(struct filterset *set, const char *path, const struct trust *trust,
                      bool optional)
{
    struct fault fault = {.kind = FAULT_NONE};
    struct stat status;
    int fd = trust_open(path, trust, &status, &fault);

    if (fd >= 0) {
        filterset_read_model(set, fd, &status, path, &fault);
        close(fd);
    }
    if (!(optional && fault_is_absence(&fault)))
        fault_keep(&set->fault, &fault);
}

static bool is_data_directory(const char *path)
{
    size_t size = strlen(DATA_DIR);

    return strncmp(path, DATA_DIR, size) == 0 && path[size + strspn(path + size, "/")] == '\0';
}

void filterset_open(struct filterset *set, const struct settings *settings)
{
    const struct string_list *paths = &settings->filters;
    const struct trust *trust = &settings->trust;
    bool by_default = paths->count == 0, needs_starter = by_default;
    char path[PATH_MAX];

    *set = (struct filterset){.allowance = IMAGES_BYTES_MAX, .fault = settings->fault};
    for (size_t i = 0; i < paths->count; i++) {
        filterset_add(set, paths->items[i], trust, false);
        needs_starter |= is_data_directory(paths->items[i]);
    }
    if (by_default) {
        filterset_add(set, DATA_DIR, trust, true);
        filterset_add(set, STATE_DIR, trust, true);
    }
    for (size_t i = 0; i < settings->more_filters.count; i++)
        filterset_add(set, settings->more_filters.items[i], trust, false);
    if (!set->first)
        fault_set(&set->fault, FAULT_NO_FILTER, list_last(paths, DATA_DIR " and " STATE_DIR));

    /* Other filters must not hide that the shipped one is gone. */
    bool has_starter = false;
    for (const struct trusted_filter *trusted = set->first; trusted; trusted = trusted->next)
        has_starter |= strncmp(trusted->path, DATA_DIR "/", sizeof DATA_DIR) == 0 &&
                       strcmp(strrchr(trusted->path, '/') + 1, STARTER_NAME) == 0;
    if (needs_starter && !has_starter)
        fault_set(&set->fault, FAULT_GONE, DATA_DIR "/" STARTER_NAME);

    filterset_data_path(set, trust, MODEL_NAME, path);
    const char *model = list_last(&settings->model, path);
    if (settings->match == MATCH_VARIANTS && strcmp(model, "none") != 0)
        add_model(set, model, trust, !by_default && model == path);
}

void filterset_remove(struct trusted_filter **place)
{
    struct trusted_filter *trusted = *place;

    *place = trusted->next;
    filter_close(&trusted->filter);
    free(trusted);
}

void filterset_close(struct filterset *set)
{
    image_free(&set->model_image);
    while (set->first)
        filterset_remove(&set->first);
}
