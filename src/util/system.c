/* SPDX-License-Identifier: BSD-3-Clause */
#include "util/system.h"

#include "util/string_lists.h"
#include "util/units.h"

#include <dirent.h>
#include <errno.h>
#include <fcntl.h>
#include <fnmatch.h>
#include <glob.h>
#include <stdlib.h>
#include <string.h>
#include <sys/mman.h>
#include <sys/resource.h>
#include <sys/stat.h>
#include <sys/statvfs.h>
#include <unistd.h>

#define HUGE_PAGE (2 * MIB)

static bool transfer(int fd, char *into, const char *from, size_t size, uint64_t offset)
{
    for (size_t done = 0; done < size;) {
        errno = EIO; /* stands if the file ends early */
        ssize_t moved = into ? pread(fd, into + done, size - done, (off_t)(offset + done))
                             : pwrite(fd, from + done, size - done, (off_t)(offset + done));
        if (moved <= 0)
            return false;
        done += (size_t)moved;
    }
    return true;
}

bool read_at(int fd, void *buffer, size_t size, uint64_t offset)
{
    return transfer(fd, buffer, NULL, size, offset);
}

bool write_at(int fd, const void *buffer, size_t size, uint64_t offset)
{
    return transfer(fd, NULL, buffer, size, offset);
}

int open_unlinked(const char *directory)
{
    int fd = open(directory, O_TMPFILE | O_RDWR | O_CLOEXEC, 0600);

    if (fd < 0 && (errno == EOPNOTSUPP || errno == EISDIR)) {
        char *name AUTO_FREE = format_string("%s/.bloompw.XXXXXX", directory);
        fd = mkostemp(name, O_CLOEXEC);
        if (fd >= 0)
            unlink(name);
    }
    return fd;
}

uint64_t free_space(const char *path)
{
    struct statvfs status;

    if (statvfs(path, &status) != 0 || status.f_blocks == 0)
        return UINT64_MAX;
    return (uint64_t)status.f_bavail * status.f_frsize;
}

uint64_t peak_resident_bytes(void)
{
    struct rusage usage;

    return getrusage(RUSAGE_SELF, &usage) == 0 ? (uint64_t)usage.ru_maxrss * 1024 : 0;
}

bool is_absent(const char *path)
{
    char *above AUTO_FREE = format_string("%s", path);
    struct stat status;
    int levels = 0;

    for (; lstat(above, &status) != 0 && errno == ENOENT && strcmp(above, ".") != 0; levels++) {
        char *inner AUTO_FREE = above;

        above = directory_of(inner);
    }

    return levels > 0 && stat(above, &status) == 0;
}

bool is_backup_name(const char *name)
{
    static const char *const patterns[] = {
        "*~",          "#*#",       "*[-._]bak",  "*[-._]bak[!a-z]*", "*[-._]backup*",
        "*[-._]orig",  "*[-._]old", "*[-._]save", "*.save.*",         "*.dpkg-*",
        "*.rpm[nos]*", "*.ucf-*",   "*.off",      "*.disabled",       "*.sw[op]",
        "*.tmp",       "*.rej"};

    for (size_t i = 0; i < sizeof patterns / sizeof *patterns; i++)
        if (fnmatch(patterns[i], name, 0) == 0)
            return true;
    return false;
}

char *setting_in(const char *const *files, const char *name, bool first_counts)
{
    glob_t found AUTO(globfree) = {.gl_pathc = 0};
    char line[4096], *value = NULL;

    for (; *files; files++)
        glob(*files, found.gl_pathc ? GLOB_APPEND : 0, NULL, &found);
    for (size_t i = 0; i < found.gl_pathc; i++) {
        FILE *file AUTO_CLOSE = fopen(found.gl_pathv[i], "re");

        while (file && fgets(line, sizeof line, file)) {
            char *rest = line + strspn(line, " \t"), *word = strsep(&rest, "= \t");

            if (!rest || strcasecmp(word, name) != 0)
                continue;
            rest += strspn(rest, "= \t\"'");
            free(value);
            value = format_string("%.*s", (int)strcspn(rest, "\"' \t\r\n"), rest);
            if (first_counts)
                break;
        }
    }
    return value;
}

bool list_directory(const char *path, struct string_list *names)
{
    DIR *listing = opendir(path);

    if (!listing)
        return false;
    errno = 0;
    for (const struct dirent *entry; (entry = readdir(listing)); errno = 0)
        if (entry->d_name[0] != '.')
            list_append(names, entry->d_name);

    int cause = errno;

    closedir(listing);
    list_sort(names);
    errno = cause;
    return cause == 0;
}

bool close_to_others(int fd)
{
    struct stat status;

    if (fstat(fd, &status) != 0)
        return false;
    return !S_ISREG(status.st_mode) || !(status.st_mode & (S_IRWXG | S_IRWXO)) ||
           fchmod(fd, status.st_mode & S_IRWXU) == 0;
}

bool is_same_file(const char *a, const char *b)
{
    struct stat first, second;

    return stat(a, &first) == 0 && stat(b, &second) == 0 && first.st_dev == second.st_dev &&
           first.st_ino == second.st_ino;
}

const char *base_name(const char *path)
{
    const char *slash = strrchr(path, '/');

    return slash ? slash + 1 : path;
}

char *directory_of(const char *path)
{
    const char *slash = strrchr(path, '/');

    if (!slash)
        return format_string(".");
    return format_string("%.*s", slash == path ? 1 : (int)(slash - path), path);
}

void *allocate_large(size_t size)
{
    void *memory;

    if (size < 2 * HUGE_PAGE || posix_memalign(&memory, HUGE_PAGE, size) != 0)
        return reallocate(NULL, size, 1);
    madvise(memory, size, MADV_HUGEPAGE);
    return memory;
}
