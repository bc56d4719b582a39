/* SPDX-License-Identifier: BSD-3-Clause */
#include "filter/file.h"

#include <errno.h>
#include <fcntl.h>
#include <string.h>
#include <sys/stat.h>
#include <unistd.h>

/* Up to this size, one pass over the file is quicker than a verdict's direct reads. */
enum { SMALL_BYTES = 4 << 20 };

/* A direct read takes whole pages, into memory that is aligned like one. */
static bool read_directly(const struct filter *filter, uint8_t *into, size_t size, uint64_t offset,
                          struct fault *fault)
{
    _Alignas(PAGE_BYTES) uint8_t page[PAGE_BYTES];

    while (size > 0) {
        size_t skipped = (size_t)(offset % PAGE_BYTES);
        size_t wanted = size < PAGE_BYTES - skipped ? size : PAGE_BYTES - skipped;
        ssize_t got = pread(filter->fd, page, PAGE_BYTES, (off_t)(offset - skipped));

        if (got < 0 && errno == EINTR)
            continue;
        if (got < (ssize_t)(skipped + wanted)) {
            fault_set(fault, got < 0 ? FAULT_SYSTEM : FAULT_LENGTH, filter->path);
            break;
        }
        memcpy(into, page + skipped, wanted);
        into += wanted;
        offset += wanted;
        size -= wanted;
    }
    explicit_bzero(page, sizeof page);
    return size == 0;
}

bool filter_read(const struct filter *filter, void *buffer, size_t size, uint64_t offset,
                 struct fault *fault)
{
    if (filter->direct)
        return read_directly(filter, buffer, size, offset, fault);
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

bool filter_open_privately(struct filter *filter, int fd, const char *path, size_t *allowance,
                           struct fault *fault)
{
    uint8_t page[PAGE_BYTES] = {0};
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
    if (filter->header.geometry.blocks == 1)
        filter_use_cache(filter);
    return true;
}

bool filter_open(struct filter *filter, int fd, const char *path, struct fault *fault)
{
    return filter_open_privately(filter, fd, path, NULL, fault);
}

void filter_close(struct filter *filter)
{
    if (filter->fd >= 0)
        close(filter->fd);
    filter->fd = -1;
    image_free(&filter->image);
}
