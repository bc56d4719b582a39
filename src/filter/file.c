/* SPDX-License-Identifier: BSD-3-Clause */
#include "filter/file.h"

#include <fcntl.h>
#include <string.h>
#include <sys/stat.h>
#include <unistd.h>

/* Up to this size, one pass over the file is quicker than a verdict's direct reads. */
enum { SMALL_BYTES = 4 << 20 };

bool filter_read(const struct filter *filter, void *buffer, size_t size, uint64_t offset,
                 struct fault *fault)
{
    if (!filter->image.bytes)
        return read_exactly(filter->fd, buffer, size, offset, filter->path, fault);
    memcpy(buffer, filter->image.bytes + offset, size);
    return true;
}

void filter_use_cache(struct filter *filter)
{
    if (filter->direct && fcntl(filter->fd, F_SETFL, 0) == 0)
        filter->direct = false;
}

/* A file system may refuse the flag, or only the read. */
static bool begin_directly(struct filter *filter, uint8_t page[PAGE_BYTES])
{
    struct fault refusal = {.kind = FAULT_NONE};

    filter->direct = fcntl(filter->fd, F_SETFL, O_DIRECT) == 0;
    if (filter->direct && filter_read(filter, page, PAGE_BYTES, 0, &refusal))
        return true;
    filter_use_cache(filter);
    return false;
}

static bool begin_plainly(struct filter *filter, uint8_t page[PAGE_BYTES], uint64_t size,
                          size_t *allowance, struct fault *fault)
{
    if (allowance && size > 0 && size <= *allowance) {
        *allowance -= (size_t)size;
        if (!image_load(&filter->image, filter->fd, (size_t)size, filter->path, fault))
            return false;
        close(filter->fd);
        filter->fd = -1;
    }
    return filter_read(filter, page, size < PAGE_BYTES ? (size_t)size : PAGE_BYTES, 0, fault);
}

bool filter_open(struct filter *filter, int fd, const char *path, size_t *allowance,
                 struct fault *fault)
{
    _Alignas(PAGE_BYTES) uint8_t page[PAGE_BYTES] = {0};
    struct stat status;

    *filter = (struct filter){.fd = fd, .path = path};
    if (fstat(fd, &status) != 0)
        return fault_set(fault, FAULT_SYSTEM, path);
    if (!S_ISREG(status.st_mode))
        return fault_set(fault, FAULT_NOT_REGULAR, path);

    uint64_t size = (uint64_t)status.st_size;
    bool large = allowance && (size > SMALL_BYTES || size > *allowance);
    if (!(large && begin_directly(filter, page)) &&
        !begin_plainly(filter, page, size, allowance, fault))
        return false;

    enum fault_kind kind = header_decode(page, &filter->header, &filter->seal);
    if (kind != FAULT_NONE)
        return fault_set(fault, kind, path);
    if (size != file_bytes(&filter->header.geometry))
        return fault_set(fault, FAULT_LENGTH, path);
    if (filter->header.geometry.block_bytes != PAGE_BYTES)
        filter_use_cache(filter);
    return true;
}

void filter_close(struct filter *filter)
{
    if (filter->fd >= 0)
        close(filter->fd);
    filter->fd = -1;
    image_free(&filter->image);
}
