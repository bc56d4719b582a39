/* SPDX-License-Identifier: BSD-3-Clause */
/* A whole file in memory. All of it is read, so the page cache shows nothing of what is used. */
#ifndef BLOOMPW_FILTER_IMAGE_H
#define BLOOMPW_FILTER_IMAGE_H

#include "filter/fault.h"

#include <stddef.h>
#include <stdint.h>

struct image {
    uint8_t *bytes; /* NULL if there is none */
    size_t size;
    void *memory; /* in which the bytes are aligned */
    size_t memory_size;
};

/*
 * Copies the file. It is never mapped: a policy may forbid that, and a mapped page that cannot be
 * read hangs or kills the process. Call image_free() whatever the outcome.
 */
bool image_load(struct image *image, int fd, size_t size, const char *path, struct fault *fault);

void image_free(struct image *image);

/* Reads exactly `size` bytes of any file. A shorter one is FAULT_LENGTH. */
bool read_exactly(int fd, void *buffer, size_t size, uint64_t offset, const char *path,
                  struct fault *fault);

#endif
