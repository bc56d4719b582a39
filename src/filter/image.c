/* SPDX-License-Identifier: BSD-3-Clause */
#include "filter/image.h"

#include <errno.h>
#include <sys/mman.h>
#include <unistd.h>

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

bool image_load(struct image *image, int fd, size_t size, bool copy, const char *path,
                struct fault *fault)
{
    void *bytes = copy ? mmap(NULL, size, PROT_READ | PROT_WRITE,
                              MAP_PRIVATE | MAP_POPULATE | MAP_ANONYMOUS, -1, 0)
                       : mmap(NULL, size, PROT_READ, MAP_PRIVATE | MAP_POPULATE, fd, 0);

    if (bytes == MAP_FAILED)
        return fault_set(fault, FAULT_SYSTEM, path);
    *image = (struct image){.bytes = bytes, .size = size};
    return !copy || read_exactly(fd, bytes, size, 0, path, fault);
}

void image_free(struct image *image)
{
    if (image->bytes)
        munmap(image->bytes, image->size);
    image->bytes = NULL;
}
