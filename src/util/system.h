/* SPDX-License-Identifier: BSD-3-Clause */
/* Files and memory. No signal of the tool ever interrupts a call: its handlers end it, or restart
 * it. */
#ifndef BLOOMPW_UTIL_SYSTEM_H
#define BLOOMPW_UTIL_SYSTEM_H

#include "policy/stringlist.h"
#include "util/report.h"

#include <stdbool.h>
#include <stddef.h>
#include <stdint.h>
#include <sys/types.h>

/* All or nothing; errno says why not. */
bool read_at(int fd, void *buffer, size_t size, uint64_t offset);
bool write_at(int fd, const void *buffer, size_t size, uint64_t offset);

/* A file in `directory` that has no name and so cannot be left behind, or -1. */
int open_unlinked(const char *directory);

/* What this user may still write to the file system of `path`; UINT64_MAX if it does not say. */
uint64_t free_space(const char *path);

/* The most memory that this process has held; 0 if the system does not say. */
uint64_t peak_resident_bytes(void);

/* Is nothing there? A link at the path or above it that leads nowhere is something. */
bool is_absent(const char *path);

/* Has it an ending that editors, package managers and administrators give to what is put aside? */
bool is_backup_name(const char *name);

/*
 * What other programs' files give `name`, on a line "NAME VALUE" or "NAME=VALUE", for the caller to
 * free; or NULL. `files` are patterns. The last file counts, and its first or last line.
 */
char *setting_in(const char *const *files, const char *name, bool first_counts);
#define STRINGS_OF(...) ((const char *const[]){__VA_ARGS__, NULL})

/* Adds the names in a directory, but for hidden ones, and sorts the list. False if it cannot. */
bool list_directory(const char *path, struct string_list *names);

/* Sets the pointer to a function of a library from dlopen(). False if either is missing. */
#define LOAD(library, name, pointer) ((library) && (*(void **)&(pointer) = dlsym(library, name)))

/* If it is a regular file, takes all rights to it from its group and from others. */
bool close_to_others(int fd);

bool is_same_file(const char *a, const char *b);

/* What follows the last slash. */
const char *base_name(const char *path);

/* The caller frees the result. */
char *directory_of(const char *path);

/* Uninitialised memory for free(), in huge pages where the system has them. Exits if none. */
void *allocate_large(size_t size) __attribute__((returns_nonnull, malloc));

#endif
