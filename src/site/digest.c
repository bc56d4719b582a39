/* SPDX-License-Identifier: BSD-3-Clause */
/* A number that changes when a list does. Filters keep it, so how it is made must not change. */
#include "site/lists.h"

#include "filter/format.h"
#include "lists/format/detect.h"
#include "lists/input/directory.h"
#include "util/system.h"
#include "util/units.h"

/* A larger file, or one of a tree of ranges, is known by its size and time alone. */
#define HASHED_BYTES_MAX (1024 * MIB)

static void mix_in(uint64_t *digest, const void *bytes, size_t size)
{
    for (int i = 0; i < DIGESTS; i++)
        digest[i] = checksum_continue(digest[i] + size, bytes, size);
}

static enum visit mix_in_time(void *digest, const char *path, const struct stat *status,
                              struct error *error)
{
    if (!status) {
        error_set_errno(error, "%s", path);
        return VISIT_FAILED;
    }

    const uint64_t facts[] = {(uint64_t)status->st_size, (uint64_t)status->st_mtim.tv_sec,
                              (uint64_t)status->st_mtim.tv_nsec};
    mix_in(digest, base_name(path), strlen(base_name(path)));
    if (S_ISREG(status->st_mode))
        mix_in(digest, facts, sizeof facts);
    return VISIT_ON;
}

static bool mix_in_file(uint64_t *digest, const char *path, struct error *error)
{
    struct stat status;
    char bytes[1 << 16];
    size_t size;

    if (stat(path, &status) != 0)
        return fail_errno(error, "%s", path);
    if (S_ISDIR(status.st_mode))
        return walk_files(path, mix_in_time, digest, error);
    if ((uint64_t)status.st_size > HASHED_BYTES_MAX)
        return mix_in_time(digest, path, &status, error) == VISIT_ON;

    FILE *file AUTO_CLOSE = fopen(path, "re");
    mix_in(digest, base_name(path), strlen(base_name(path)));
    while (file && (size = fread(bytes, 1, sizeof bytes, file)) > 0)
        mix_in(digest, bytes, size);

    return (file && !ferror(file)) || fail_errno(error, "%s", path);
}

bool digest_list(uint64_t digest[DIGESTS], const char *path, const char *options_file,
                 struct error *error)
{
    char *encoding AUTO_FREE = affix_file_encoding(path);

    if (encoding)
        mix_in(digest, encoding, strlen(encoding));
    return mix_in_file(digest, path, error) &&
           (!options_file || mix_in_file(digest, options_file, error));
}
