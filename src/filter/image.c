/* SPDX-License-Identifier: BSD-3-Clause */
#include "filter/image.h"

#include "filter/format.h"

#include <errno.h>
#include <sys/mman.h>
#include <unistd.h>

enum { HUGE_PAGE_BYTES = 2 << 20, STEP_BYTES = 256 << 10 };

bool read_exactly(int fd, void *buffer, size_t size, uint64_t offset, const char *path,
                  struct fault *fault)
{
    for (size_t done = 0; done < size;) {
        ssize_t got = pread(fd, (char *)buffer + done, size - done, (off_t)(offset + done));
        if (got == 0)
            return fault_set(fault, FAULT_LENGTH, path);
        if (got > 0)
            done += (size_t)got;
        else if (errno != EINTR)
            return fault_set(fault, FAULT_SYSTEM, path);
    }
    return true;
}

bool image_load(struct image *image, int fd, size_t size, const char *path, struct fault *fault)
{
    /* Getting the memory takes longer than filling it, unless it comes in huge pages. */
    size_t unit = size > HUGE_PAGE_BYTES / 4 ? HUGE_PAGE_BYTES : PAGE_BYTES;
    size_t room = (size + unit - 1) / unit * unit;
    uint8_t *memory =
        mmap(NULL, room + unit, PROT_READ | PROT_WRITE, MAP_PRIVATE | MAP_ANONYMOUS, -1, 0);

    if (memory == MAP_FAILED)
        return fault_set(fault, FAULT_SYSTEM, path);
    *image = (struct image){.bytes = memory + -(uintptr_t)memory % unit,
                            .size = size,
                            .memory = memory,
                            .memory_size = room + unit};
    madvise(image->bytes, room, MADV_HUGEPAGE);
    /* In steps, so that the memory is still in the processor's cache when it is filled. */
    for (size_t at = 0, part; at < size; at += part) {
        part = size - at < STEP_BYTES ? size - at : STEP_BYTES;
#ifdef MADV_POPULATE_WRITE
        madvise(image->bytes + at, part, MADV_POPULATE_WRITE);
#endif
        if (!read_exactly(fd, image->bytes + at, part, at, path, fault))
            return false;
    }
    return true;
}

void image_free(struct image *image)
{
    if (image->bytes)
        munmap(image->memory, image->memory_size);
    image->bytes = NULL;
}
