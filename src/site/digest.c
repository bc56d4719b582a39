/* SPDX-License-Identifier: BSD-3-Clause */
#include "site/digest.h"

#include "filter/format.h"
#include "lists/format/detect.h"
#include "lists/input/directory.h"
#include "lists/input/input_sum.h"
#include "util/memory.h"
#include "util/system.h"
#include "util/units.h"

/* A larger file, or one of a tree of ranges, is known by its size and time alone. */
#define HASHED_BYTES_MAX (1024 * MIB)

static void mix_in(struct digests *digest, const void *bytes, size_t size)
{
    digest->of_filter = checksum_continue(digest->of_filter + size, bytes, size);
    digest->of_list = checksum_continue(digest->of_list + size, bytes, size);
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

static bool mix_in_file(struct digests *digest, const char *path, uint64_t *of_bytes,
                        struct error *error)
{
    struct stat status;
    char bytes[1 << 16];
    struct summing summing = {.used = 0};
    size_t size;

    if (stat(path, &status) != 0)
        return fail_errno(error, "%s", path);
    if (S_ISDIR(status.st_mode))
        return walk_files(path, mix_in_time, digest, error);
    if ((uint64_t)status.st_size > HASHED_BYTES_MAX)
        return mix_in_time(digest, path, &status, error) == VISIT_ON;

    FILE *file AUTO_CLOSE = fopen(path, "re");
    mix_in(digest, base_name(path), strlen(base_name(path)));
    while (file && (size = fread(bytes, 1, sizeof bytes, file)) > 0) {
        mix_in(digest, bytes, size);
        summing_add(&summing, bytes, size);
    }
    *of_bytes = summing_end(&summing);
    return (file && !ferror(file)) || fail_errno(error, "%s", path);
}

bool digest_list(struct digests *digests, const char *path, const char *options_file,
                 struct error *error)
{
    char *encoding AUTO_FREE = affix_file_encoding(path);
    uint64_t of_options;

    if (encoding)
        mix_in(digests, encoding, strlen(encoding));
    return mix_in_file(digests, path, &digests->of_bytes, error) &&
           (!options_file || mix_in_file(digests, options_file, &of_options, error));
}

static enum visit add_stamp(void *context, const char *path, const struct stat *status,
                            struct error *error)
{
    uint64_t *stamp = context;

    (void)error;
    *stamp = checksum_continue(*stamp, (const uint8_t *)path, strlen(path));
    /* A directory's own times also change with the hidden files in it. */
    if (status && S_ISREG(status->st_mode)) {
        const uint64_t facts[] = {status->st_ino, (uint64_t)status->st_size,
                                  (uint64_t)status->st_ctim.tv_sec,
                                  (uint64_t)status->st_ctim.tv_nsec};

        *stamp = checksum_continue(*stamp, (const uint8_t *)facts, sizeof facts);
    }
    return VISIT_ON;
}

uint64_t stamp_of(const char *path)
{
    struct error unused = {.text = ""};
    struct stat status;
    uint64_t stamp = 0;

    if (stat(path, &status) == 0 && add_stamp(&stamp, path, &status, &unused) == VISIT_ON &&
        S_ISDIR(status.st_mode))
        walk_files(path, add_stamp, &stamp, &unused);
    return stamp;
}

uint64_t stamp_of_list(const char *path, const char *options_file)
{
    char *encoding AUTO_FREE = affix_file_encoding(path);
    uint64_t stamp = stamp_of(path) + (options_file ? stamp_of(options_file) : 0);

    return encoding ? checksum_continue(stamp, (const uint8_t *)encoding, strlen(encoding)) : stamp;
}
