/* SPDX-License-Identifier: BSD-3-Clause */
#include "builder/filterfile.h"
#include "util/memory.h"

#include <fcntl.h>
#include <string.h>
#include <sys/stat.h>

static bool open_with(struct filter *filter, const char *path, size_t *allowance,
                      struct error *error)
{
    struct fault fault = {.kind = FAULT_NONE};
    int fd = open(path, O_RDONLY | O_CLOEXEC | O_NONBLOCK | O_NOCTTY);

    *filter = (struct filter){.fd = -1};
    if (fd < 0)
        return fail_errno(error, "%s", path);
    return filter_open(filter, fd, path, allowance, &fault) || fail_fault(error, &fault);
}

bool open_filter(struct filter *filter, const char *path, struct error *error)
{
    return open_with(filter, path, NULL, error);
}

bool open_filter_privately(struct filter *filter, const char *path, struct error *error)
{
    return open_with(filter, path, &(size_t){IMAGES_BYTES_MAX}, error);
}

bool read_header(const char *path, struct header *header)
{
    struct filter filter AUTO(filter_close) = {.fd = -1};

    if (!open_filter(&filter, path, &(struct error){.text = ""}))
        return false;
    *header = filter.header;
    return true;
}

bool file_is_filter(const char *path)
{
    char start[MAGIC_BYTES];
    struct stat status;
    bool is_regular = stat(path, &status) == 0 && S_ISREG(status.st_mode);
    FILE *file AUTO_CLOSE = is_regular ? fopen(path, "re") : NULL;

    return file && fread(start, sizeof start, 1, file) == 1 &&
           memcmp(start, FILTER_MAGIC, MAGIC_BYTES) == 0;
}

void filterset_use_cache(struct filterset *set)
{
    for (struct trusted_filter *trusted = set->first; trusted; trusted = trusted->next)
        filter_use_cache(&trusted->filter);
}
