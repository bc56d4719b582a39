/* SPDX-License-Identifier: BSD-3-Clause */
#include "policy/trust.h"

#include <dirent.h>
#include <errno.h>
#include <fcntl.h>
#include <limits.h>
#include <stdio.h>
#include <string.h>
#include <unistd.h>

enum { LINKS_MAX = 40 };

/*
 * The path is resolved by hand, from the root down. Once a directory is trusted, no stranger can
 * change what a trusted name in it refers to, so checking by name cannot be raced.
 */
struct walk {
    char done[PATH_MAX]; /* checked, and free of links; "" is the root */
    char rest[PATH_MAX];
    int links;
    size_t given; /* after a link: how much of the end of `rest` is from the path that was given */
};

static bool is_trusted(const struct stat *status, uid_t owner, const char *path,
                       struct fault *fault)
{
    bool sticky = S_ISDIR(status->st_mode) && (status->st_mode & S_ISVTX);

    if (!S_ISREG(status->st_mode) && !S_ISDIR(status->st_mode) && !S_ISLNK(status->st_mode))
        return fault_set(fault, FAULT_NOT_REGULAR, path);
    if (status->st_uid != 0 && status->st_uid != owner)
        return fault_set(fault, FAULT_OWNER, path);
    if ((status->st_mode & (S_IWGRP | S_IWOTH)) && !sticky && !S_ISLNK(status->st_mode))
        return fault_set(fault, FAULT_WRITABLE, path);
    return true;
}

/* Moves the next name from `rest` to `done`. */
static bool descend(struct walk *walk)
{
    const char *name = walk->rest + strspn(walk->rest, "/");
    size_t size = strcspn(name, "/"), used = strlen(walk->done);

    if (used + 1 + size >= sizeof walk->done) {
        errno = ENAMETOOLONG;
        return false;
    }
    walk->done[used] = '/';
    memcpy(walk->done + used + 1, name, size);
    walk->done[used + 1 + size] = '\0';
    memmove(walk->rest, name + size, strlen(name + size) + 1);
    return true;
}

/* Takes the link off the end of `done` and puts its target in front of `rest`. */
static bool follow(struct walk *walk)
{
    char target[PATH_MAX];
    size_t rest = strlen(walk->rest) + 1;
    ssize_t size = readlink(walk->done, target, sizeof target);

    if (size <= 0)
        return false;
    if (++walk->links > LINKS_MAX || (size_t)size + rest > sizeof walk->rest) {
        errno = walk->links > LINKS_MAX ? ELOOP : ENAMETOOLONG;
        return false;
    }
    if (walk->links == 1 || rest <= walk->given)
        walk->given = rest - 1;
    memmove(walk->rest + size, walk->rest, rest);
    memcpy(walk->rest, target, (size_t)size);
    *(target[0] == '/' ? walk->done : strrchr(walk->done, '/')) = '\0';
    return true;
}

static bool resolve(struct walk *walk, const char *path, const struct trust *trust,
                    struct fault *fault)
{
    if (path[0] != '/')
        return fault_set(fault, FAULT_RELATIVE, path);
    errno = ENAMETOOLONG;
    if (snprintf(walk->rest, sizeof walk->rest, "%s", path) >= PATH_MAX)
        return fault_set(fault, FAULT_SYSTEM, path);
    for (const char *at = "/";; at = walk->done) {
        struct stat status;
        bool exists = lstat(at, &status) == 0;
        bool is_linked_to = walk->links > 0 && strlen(walk->rest) >= walk->given;

        if (!exists)
            fault_set(fault, errno == ENOENT && is_linked_to ? FAULT_DANGLING : FAULT_SYSTEM, path);
        if (trust->saw)
            trust->saw(trust->context, at, exists ? &status : NULL, walk->rest[0] == '\0');
        if (!exists || !is_trusted(&status, trust->owner, at, fault))
            return false;
        if (!S_ISLNK(status.st_mode) && walk->rest[0] == '\0')
            return true;
        if ((S_ISLNK(status.st_mode) && !follow(walk)) || !descend(walk))
            return fault_set(fault, FAULT_SYSTEM, path);
    }
}

int trust_open(const char *path, const struct trust *trust, struct stat *status,
               struct fault *fault)
{
    struct walk walk = {.links = 0};

    if (!resolve(&walk, path, trust, fault))
        return -1;
    int fd = open(walk.done, O_RDONLY | O_CLOEXEC | O_NOFOLLOW | O_NONBLOCK | O_NOCTTY);
    if (fd < 0 || fstat(fd, status) != 0)
        fault_set(fault, FAULT_SYSTEM, path);
    else if (is_trusted(status, trust->owner, path, fault))
        return fd;
    if (fd >= 0)
        close(fd);
    return -1;
}

bool name_has_suffix(const char *name, const char *suffix)
{
    const char *dot = strrchr(name, '.');

    return name[0] != '.' && dot && strcmp(dot, suffix) == 0;
}

void trust_list(const char *directory, const char *suffix, const struct trust *trust,
                struct string_list *paths, struct fault *fault)
{
    struct stat status;
    int fd = trust_open(directory, trust, &status, fault);
    DIR *listing = fd >= 0 ? fdopendir(fd) : NULL;

    if (!listing) {
        fault_set(fault, FAULT_SYSTEM, directory);
        if (fd >= 0)
            close(fd);
        return;
    }
    errno = 0;
    for (const struct dirent *entry; (entry = readdir(listing)); errno = 0) {
        char path[PATH_MAX + NAME_MAX + 1];

        snprintf(path, sizeof path, "%s/%s", directory, entry->d_name);
        if (name_has_suffix(entry->d_name, suffix) && !list_add(paths, path))
            break;
    }
    if (errno != 0)
        fault_set(fault, FAULT_SYSTEM, directory);
    closedir(listing);
    list_sort(paths);
}
