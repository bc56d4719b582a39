/* SPDX-License-Identifier: BSD-3-Clause */
/* What the libFuzzer targets share. */
#ifndef BLOOMPW_TESTS_FUZZ_H
#define BLOOMPW_TESTS_FUZZ_H

#include <fcntl.h>
#include <limits.h>
#include <stdint.h>
#include <stdio.h>
#include <stdlib.h>
#include <unistd.h>

int LLVMFuzzerTestOneInput(const uint8_t *data, size_t size);

static inline void require(int holds)
{
    if (!holds)
        abort();
}

struct scratch_file {
    const char *name;
    int fd;
    char path[PATH_MAX];
};

/* Gives a file in the current directory this content, and returns its absolute path. */
static inline char *fill_file(struct scratch_file *file, const void *data, size_t size)
{
    static char notes[1 << 16];

    /* It stays open, since emptying a file makes some file systems write it out. */
    if (!file->path[0]) {
        file->fd = open(file->name, O_WRONLY | O_CREAT | O_CLOEXEC, 0644);
        require(file->fd >= 0 && realpath(file->name, file->path));
        setvbuf(stderr, notes, _IOFBF, sizeof notes); /* or each byte of a note is a system call */
    }
    require(pwrite(file->fd, data, size, 0) == (ssize_t)size &&
            ftruncate(file->fd, (off_t)size) == 0);
    return file->path;
}

static inline char *as_file(const void *data, size_t size)
{
    static struct scratch_file input = {.name = "input"};

    return fill_file(&input, data, size);
}

#endif
