/* SPDX-License-Identifier: BSD-3-Clause */
#include "site/lists.h"

#include "builder/filterfile.h"
#include "lists/directory.h"
#include "lists/forms/dictionary.h"
#include "lists/forms/foreign.h"
#include "policy/trust.h"
#include "util/system.h"

#include <dirent.h>
#include <stdlib.h>
#include <unistd.h>

/* A larger file, or one of a tree of ranges, is known by its size and time alone. */
#define HASHED_BYTES_MAX (1024 * MIB)

struct scanning {
    struct site_filter **first;
    const char *directory, *encoding;
    bool notes;
};

static void mix_in(uint64_t *digest, const void *bytes, size_t size)
{
    *digest = checksum_continue(*digest + size, bytes, size);
}

static enum visit mix_in_time(void *digest, const char *path, const struct stat *status,
                              struct error *error)
{
    const uint64_t facts[] = {(uint64_t)status->st_size, (uint64_t)status->st_mtim.tv_sec,
                              (uint64_t)status->st_mtim.tv_nsec};

    (void)error;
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

    FILE *file = fopen(path, "re");
    mix_in(digest, base_name(path), strlen(base_name(path)));
    while (file && (size = fread(bytes, 1, sizeof bytes, file)) > 0)
        mix_in(digest, bytes, size);

    bool ok = (file && !ferror(file)) || fail_errno(error, "%s", path);
    if (file)
        fclose(file);
    return ok;
}

static enum read_status stop_at_first_key(void *kind, const struct batch *batch,
                                          struct error *error)
{
    (void)error;
    if (batch->count == 0)
        return READ_GOES_ON;
    *(enum key_kind *)kind = batch->kind;
    return READ_PAUSED;
}

/* Leaves KEY_UNKNOWN for a list without entries. */
static bool find_kind(const char *path, const char *encoding, enum key_kind *kind,
                      struct error *error)
{
    char *paths[] = {format_string("%s", path), NULL};
    struct list_options options = {.encoding = encoding, .quiet = true, .temp_dir = "/var/tmp"};
    struct reader *reader = reader_open(&(struct reader_setup){
        .paths = paths, .options = &options, .threads = 1, .chunk_bytes = CHUNK_BYTES_MIN});
    struct error cause = {.text = ""};
    enum read_status status = reader_run(
        reader, &(struct consumer){.context = kind, .in_order = stop_at_first_key}, &cause);

    reader_close(reader);
    free(paths[0]);
    return status != READ_FAILED ||
           fail(error, "%s (the options for this list go in %s" OPTIONS_SUFFIX ")", cause.text,
                path);
}

/* Takes over `name`. */
static struct site_filter *filter_named(struct site_filter **link, char *name)
{
    while (*link && strcmp((*link)->name, name) != 0)
        link = &(*link)->next;
    if (*link) {
        free(name);
    } else {
        *link = allocate(1, sizeof **link);
        (*link)->name = name;
    }
    return *link;
}

static bool add_list(struct site_filter *filter, const char *path, struct error *error)
{
    char *encoding = affix_file_encoding(path);

    if (encoding)
        mix_in(&filter->digest, encoding, strlen(encoding));
    free(encoding);
    return (list_add(&filter->inputs, path) || fail(error, "out of memory")) &&
           mix_in_file(&filter->digest, path, error);
}

/* Takes over `options_file`. */
static bool add_with_options(const struct scanning *scanning, const char *path, char *options_file,
                             struct error *error)
{
    char *name = format_string(SITE_PREFIX "own-%s.bloom", path + strlen(scanning->directory) + 1);

    for (char *slash; (slash = strchr(name, '/'));)
        *slash = '+';

    struct site_filter *filter = filter_named(scanning->first, name);
    free(filter->options_file);
    filter->options_file = options_file;
    return add_list(filter, path, error) && mix_in_file(&filter->digest, options_file, error);
}

/* Why the file is no list, "" if that goes without saying, or NULL. */
static const char *why_left_out(const char *path, const struct stat *status)
{
    static const char *const leftovers[] = {"~", ".dpkg-old", ".dpkg-dist", ".rpmnew", ".rpmsave"};
    size_t size = strlen(path);

    if (name_has_suffix(base_name(path), OPTIONS_SUFFIX) || stem_before(path, ".aff") > 0 ||
        (S_ISREG(status->st_mode) && status->st_size == 0))
        return "";
    for (size_t i = 0; i < COUNT_OF(leftovers); i++)
        if (size > strlen(leftovers[i]) &&
            strcmp(path + size - strlen(leftovers[i]), leftovers[i]) == 0)
            return "an old copy";
    if (!S_ISREG(status->st_mode) && !S_ISDIR(status->st_mode))
        return "not a regular file";
    return is_named_like_readme(path) ? "it looks like a README" : ignored_by_name(path);
}

/* A tree of range files is one list; any other directory is looked into. */
static enum visit take_entry(void *context, const char *path, const struct stat *status,
                             struct error *error)
{
    const struct scanning *scanning = context;
    char *options_file = format_string("%s" OPTIONS_SUFFIX, path);
    const char *why = why_left_out(path, status);
    enum key_kind kind = KEY_UNKNOWN;

    if (access(options_file, F_OK) == 0 && !(why && !why[0]))
        return add_with_options(scanning, path, options_file, error) ? VISIT_PRUNE : VISIT_FAILED;
    free(options_file);
    if (!why && S_ISDIR(status->st_mode) && !holds_range_files(path, "/var/tmp"))
        return VISIT_ON;
    if (!why && !find_kind(path, scanning->encoding, &kind, error))
        return VISIT_FAILED;
    if (kind == KEY_UNKNOWN) {
        if (scanning->notes && !(why && !why[0]))
            note("warning: %s: left out: %s", path,
                 why ? why : "it is not empty, but gives no entry");
        return VISIT_PRUNE;
    }

    char *name =
        format_string(SITE_PREFIX "%s.bloom", kind == KEY_FOLDED ? "words" : key_kind_name(kind));
    return add_list(filter_named(scanning->first, name), path, error) ? VISIT_PRUNE : VISIT_FAILED;
}

bool site_read(struct site_filter **first, const char *directory, const char *encoding, bool notes,
               struct error *error)
{
    struct scanning scanning = {
        .first = first, .directory = directory, .encoding = encoding, .notes = notes};

    *first = NULL;
    return walk_files(directory, take_entry, &scanning, error);
}

void site_free(struct site_filter *first)
{
    for (struct site_filter *next; first; first = next) {
        next = first->next;
        list_clear(&first->inputs);
        free(first->options_file);
        free(first->name);
        free(first);
    }
}

void site_orphans(const struct site_filter *first, const char *directory, struct string_list *paths)
{
    DIR *listing = opendir(directory);

    for (const struct dirent *entry; listing && (entry = readdir(listing));) {
        char *path = format_string("%s/%s", directory, entry->d_name);
        bool is_orphan = strncmp(entry->d_name, SITE_PREFIX, strlen(SITE_PREFIX)) == 0 &&
                         name_has_suffix(entry->d_name, ".bloom");
        struct header header;

        for (const struct site_filter *filter = first; filter; filter = filter->next)
            is_orphan &= strcmp(filter->name, entry->d_name) != 0;
        if (is_orphan && read_header(path, &header) && header.sources != 0)
            list_add(paths, path);
        free(path);
    }
    if (listing)
        closedir(listing);
    list_sort(paths);
}
