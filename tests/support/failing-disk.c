/* SPDX-License-Identifier: BSD-3-Clause */
/*
 * Usage: failing-disk FILE NAME MOUNT_POINT
 * A file system with one file, a copy of FILE, whose third page answers EIO. It stays in the
 * foreground.
 */
#define FUSE_USE_VERSION 31
#include <errno.h>
#include <fcntl.h>
#include <fuse3/fuse.h>
#include <string.h>
#include <unistd.h>

enum { BAD_FROM = 2 * 4096, BAD_TO = 3 * 4096 };

static const char *name;
static int fd;

static int describe(const char *path, struct stat *status, struct fuse_file_info *file)
{
    (void)file;
    if (strcmp(path, "/") == 0)
        *status = (struct stat){.st_mode = S_IFDIR | 0755};
    else if (strcmp(path + 1, name) != 0 || fstat(fd, status) != 0)
        return -ENOENT;
    return 0;
}

static int read_part(const char *path, char *buffer, size_t size, off_t at,
                     struct fuse_file_info *file)
{
    (void)path, (void)file;
    return at < BAD_TO && at + (off_t)size > BAD_FROM ? -EIO : (int)pread(fd, buffer, size, at);
}

int main(int argc, char **argv)
{
    static char foreground[] = "-f", for_everyone[] = "-oallow_other";
    static const struct fuse_operations operations = {.getattr = describe, .read = read_part};

    if (argc != 4 || (fd = open(argv[1], O_RDONLY | O_CLOEXEC)) < 0)
        return 2;
    name = argv[2];
    argv[1] = foreground;
    argv[2] = for_everyone;
    return fuse_main(argc, argv, &operations, NULL);
}
