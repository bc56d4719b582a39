/* SPDX-License-Identifier: BSD-3-Clause */
/* What the libFuzzer targets share. */
#ifndef BLOOMPW_TESTS_FUZZ_H
#define BLOOMPW_TESTS_FUZZ_H

#include <limits.h>
#include <stdint.h>
#include <stdio.h>
#include <stdlib.h>

int LLVMFuzzerTestOneInput(const uint8_t *data, size_t size);

static inline void require(int holds)
{
    if (!holds)
        abort();
}

/* Writes the file "input" in the current directory, and returns its absolute path. */
static inline char *as_file(const void *data, size_t size)
{
    static char path[PATH_MAX];
    FILE *file = fopen("input", "w");

    require(file && fwrite(data, 1, size, file) == size && fclose(file) == 0);
    require(realpath("input", path) != NULL);
    return path;
}

#endif
