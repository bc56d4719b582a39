/* SPDX-License-Identifier: BSD-3-Clause */
#include "doctor/checks.h"

#include "policy/account.h"
#include "util/units.h"

#include <fcntl.h>
#include <sys/mman.h>
#include <sys/stat.h>
#include <sys/vfs.h>
#include <unistd.h>

enum { TMPFS = 0x01021994, OPENZFS = 0x2FC12FC1 };

/* Also true if that cannot be told: the kernel tells only the file's owner. */
static bool is_cached(int fd, uint64_t offset, size_t size)
{
    void *page = mmap(NULL, size, PROT_READ, MAP_SHARED, fd, (off_t)offset);
    unsigned char cached = 1;

    if (page != MAP_FAILED) {
        mincore(page, size, &cached);
        munmap(page, size);
    }
    return cached & 1;
}

/* Some file systems take O_DIRECT and use the cache all the same, so try it. */
static enum answer is_direct_read_cached(const struct filter *filter)
{
    size_t size = (size_t)sysconf(_SC_PAGESIZE);
    uint64_t offset = file_bytes(&filter->header.geometry) / 2 / (2 * MIB) * (2 * MIB);
    _Alignas(PAGE_BYTES) uint8_t page[PAGE_BYTES];

    posix_fadvise(filter->fd, (off_t)offset, 2 * MIB, POSIX_FADV_DONTNEED);
    if (is_cached(filter->fd, offset, size) ||
        !filter_read(filter, page, sizeof page, offset, &(struct fault){.kind = FAULT_NONE}))
        return ANSWER_UNSURE;
    return is_cached(filter->fd, offset, size) ? ANSWER_YES : ANSWER_NO;
}

void check_traces(const struct filter *filter, struct findings *findings)
{
    struct statfs system = {.f_type = 0};
    struct stat status;

    /*
     * Every lookup reads the same bytes of a filter that is held whole, or is one block. In tmpfs
     * every page is always there, and a file that only its owner reads shows nothing.
     */
    if (filter->image.bytes || filter->header.geometry.blocks == 1 ||
        (fstatfs(filter->fd, &system) == 0 && system.f_type == TMPFS) ||
        (fstat(filter->fd, &status) == 0 && !(status.st_mode & (S_IRGRP | S_IROTH))))
        return;

    enum answer leaves_trace = !filter->direct            ? ANSWER_YES
                               : system.f_type == OPENZFS ? ANSWER_UNSURE
                                                          : is_direct_read_cached(filter);
    if (leaves_trace == ANSWER_YES)
        warning(findings, "cache-trace", filter->path,
                "its file system has no direct I/O, so the page cache shows other users "
                "something of each password; move it to another, or \"chmod 600\" it");
    else if (leaves_trace == ANSWER_UNSURE)
        not_checked(findings, "cache-unexamined", filter->path,
                    "it was not checked whether a lookup leaves a trace in the page cache: %s",
                    system.f_type == OPENZFS
                        ? "OpenZFS does not show its cache; \"chmod 600\" makes sure"
                    : geteuid() != 0
                        ? "the kernel shows that only to the file's owner; run the doctor as root"
                        : "another program keeps the file there");
}
