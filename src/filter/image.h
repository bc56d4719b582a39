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
};

/*
 * Mapping the file is quickest. A caller that keeps the image asks for a copy, since a mapped file
 * that is cut short kills whoever reads it. Call image_free() whatever the outcome.
 */
bool image_load(struct image *image, int fd, size_t size, bool copy, const char *path,
                struct fault *fault);

void image_free(struct image *image);

/* Reads exactly `size` bytes of any file. A shorter one is FAULT_LENGTH. */
bool read_exactly(int fd, void *buffer, size_t size, uint64_t offset, const char *path,
                  struct fault *fault);

#endif
