/* SPDX-License-Identifier: BSD-3-Clause */
#include "site/manifest.h"

#include "policy/escape.h"
#include "util/string_lists.h"

#include <inttypes.h>
#include <limits.h>
#include <stdlib.h>
#include <unistd.h>

enum { NAME_SIZE = 4 * PATH_MAX };

static const char *name_of(const struct site *site, const char *path, char name[NAME_SIZE])
{
    return escape_for_log(path + strnlen(path, strlen(site->directory) + 1), false, name,
                          NAME_SIZE);
}

static void add_line(struct manifest *manifest, uint64_t digest, const char *filter,
                     const char *name)
{
    manifest->lines = reallocate(manifest->lines, manifest->count + 1, sizeof *manifest->lines);
    manifest->lines[manifest->count++] = (struct manifest_line){
        .digest = digest, .filter = format_string("%s", filter), .name = format_string("%s", name)};
}

void manifest_add(struct manifest *manifest, const struct site *site, const char *path,
                  const char *filter, uint64_t digest)
{
    char name[NAME_SIZE];

    add_line(manifest, digest, filter, name_of(site, path, name));
}

/* Each is "DIGEST/FILTER/NAME" and a zero byte. A filter's name can hold anything else. */
bool manifest_read(struct manifest *manifest, const char *directory, struct error *error)
{
    char *path AUTO_FREE = format_string("%s/" MANIFEST_NAME, directory), *line AUTO_FREE = NULL;
    FILE *file AUTO_CLOSE = fopen(path, "re");
    size_t room = 0;

    *manifest = (struct manifest){.count = 0};
    if (!file)
        return errno == ENOENT || fail_errno(error, "%s", path);
    while (getdelim(&line, &room, '\0', file) > 0) {
        char *rest = line, *digest = strsep(&rest, "/"), *filter = strsep(&rest, "/");

        if (rest)
            add_line(manifest, strtoull(digest, NULL, 16), filter, rest);
    }
    return !ferror(file) || fail_errno(error, "%s", path);
}

bool manifests_are_equal(const struct manifest *a, const struct manifest *b)
{
    for (size_t i = 0; i < a->count && i < b->count; i++)
        if (a->lines[i].digest != b->lines[i].digest ||
            strcmp(a->lines[i].filter, b->lines[i].filter) != 0 ||
            strcmp(a->lines[i].name, b->lines[i].name) != 0)
            return false;
    return a->count == b->count;
}

bool manifest_write(const struct manifest *manifest, const char *directory, struct error *error)
{
    char *path AUTO_FREE = format_string("%s/" MANIFEST_NAME, directory);
    char *draft AUTO_FREE = format_string("%s.new", path);

    unlink(draft);

    FILE *file AUTO_CLOSE = fopen(draft, "wxe");

    for (size_t i = 0; file && i < manifest->count; i++)
        fprintf(file, "%" PRIx64 "/%s/%s%c", manifest->lines[i].digest, manifest->lines[i].filter,
                manifest->lines[i].name, '\0');
    return (file && fflush(file) == 0 && !ferror(file) && fsync(fileno(file)) == 0 &&
            rename(draft, path) == 0) ||
           fail_errno(error, "%s", path);
}

/* Is it that name, or something in that directory or archive? */
static bool is_within(const char *name, const char *outer)
{
    size_t size = strlen(outer);

    return strncmp(name, outer, size) == 0 && (name[size] == '\0' || name[size] == '/');
}

uint64_t manifest_digest(const struct manifest *manifest, const struct site *site, const char *path,
                         const char *filter)
{
    char name[NAME_SIZE];
    uint64_t digest = 0;

    name_of(site, path, name);
    for (size_t i = 0; i < manifest->count; i++) {
        const struct manifest_line *line = &manifest->lines[i];

        if (line->digest == DIGEST_UNREADABLE && is_within(line->name, name))
            return 0;
        if (strcmp(line->name, name) == 0 && strcmp(line->filter, filter) == 0)
            digest = line->digest;
    }
    return digest;
}

bool manifest_has_entries_of(const struct manifest *manifest, const struct site *site,
                             const char *path)
{
    char name[NAME_SIZE];

    name_of(site, path, name);
    for (size_t i = 0; i < manifest->count; i++)
        if (strcmp(manifest->lines[i].filter, NO_FILTER) != 0 &&
            is_within(manifest->lines[i].name, name))
            return true;
    return false;
}

bool manifest_names(const struct manifest *manifest, const char *filter)
{
    for (size_t i = 0; i < manifest->count; i++)
        if (strcmp(manifest->lines[i].filter, filter) == 0)
            return true;
    return false;
}

void manifest_free(struct manifest *manifest)
{
    for (size_t i = 0; i < manifest->count; i++) {
        free(manifest->lines[i].filter);
        free(manifest->lines[i].name);
    }
    free(manifest->lines);
}
