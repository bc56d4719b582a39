/* SPDX-License-Identifier: BSD-3-Clause */
#include "site/digest.h"

#include "filter/format.h"
#include "lists/format/detect.h"
#include "lists/input/directory.h"
#include "lists/input/filenames.h"
#include "lists/input/input_sum.h"
#include "lists/passwords.h"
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
    struct opened opened = open_input(path, OPEN_REGULAR);
    FILE *file AUTO_CLOSE = opened.fd >= 0 ? fdopen(opened.fd, "r") : NULL;
    char bytes[1 << 16];
    struct summing summing = {.used = 0};
    size_t size;

    errno = opened.error_number;
    if (!file)
        return errno ? fail_errno(error, "%s", path) : fail(error, "%s: not a regular file", path);
    if ((uint64_t)opened.status.st_size > HASHED_BYTES_MAX)
        return mix_in_time(digest, path, &opened.status, error) == VISIT_ON;
    mix_in(digest, base_name(path), strlen(base_name(path)));
    while ((size = fread(bytes, 1, sizeof bytes, file)) > 0) {
        mix_in(digest, bytes, size);
        summing_add(&summing, bytes, size);
    }
    *of_bytes = summing_end(&summing);
    return !ferror(file) || fail_errno(error, "%s", path);
}

struct digesting {
    struct digests *digests;
    const char *path;
};

static bool mix_in_list(void *context, struct error *error)
{
    const struct digesting *list = context;
    char *encoding AUTO_FREE = affix_file_encoding(list->path);

    if (encoding)
        mix_in(list->digests, encoding, strlen(encoding));
    return mix_in_file(list->digests, list->path, &list->digests->of_bytes, error);
}

bool digest_list(struct digests *digests, const char *path, const char *options_file,
                 struct error *error)
{
    struct digesting list = {.digests = digests, .path = path};
    struct confined job = {
        .work = mix_in_list, .context = &list, .result = digests, .result_size = sizeof *digests};
    struct stat status;
    uint64_t of_options;
    /* No byte of a directory's files is read. */
    bool is_directory = stat(path, &status) == 0 && S_ISDIR(status.st_mode);

    return (is_directory ? walk_files(path, mix_in_time, digests, error)
                         : confine_to_list(path, &job, error)) &&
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
    char *affix_file AUTO_FREE = affix_file_of(path);

    return stamp_of(path) + (options_file ? stamp_of(options_file) : 0) +
           (affix_file ? stamp_of(affix_file) : 0);
}
