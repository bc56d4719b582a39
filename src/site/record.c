/* SPDX-License-Identifier: BSD-3-Clause */
#include "site/record.h"

#include "policy/escape.h"
#include "util/system.h"

#include <fcntl.h>
#include <inttypes.h>
#include <limits.h>
#include <stdlib.h>
#include <sys/stat.h>
#include <unistd.h>

#define RECORD_NAME "/.update"

enum { NAME_SIZE = 4 * PATH_MAX };

static const char *name_of(const struct site *site, const char *path, char name[NAME_SIZE])
{
    return escape_for_log(path + strnlen(path, strlen(site->directory) + 1), false, name,
                          NAME_SIZE);
}

static void add_line(struct record *record, uint64_t digest, const char *filter, const char *name)
{
    record->lines = reallocate(record->lines, record->count + 1, sizeof *record->lines);
    record->lines[record->count++] = (struct record_line){
        .digest = digest, .filter = format_string("%s", filter), .name = format_string("%s", name)};
}

void record_add(struct record *record, const struct site *site, const char *path,
                const char *filter, uint64_t digest)
{
    char name[NAME_SIZE];

    add_line(record, digest, filter, name_of(site, path, name));
}

/* Each is "DIGEST/FILTER/NAME" and a zero byte. A filter's name can hold anything else. */
void record_read(struct record *record, const char *directory)
{
    char *path = format_string("%s" RECORD_NAME, directory), *line = NULL;
    FILE *file = fopen(path, "re");
    size_t room = 0;

    *record = (struct record){.lines = allocate(1, sizeof *record->lines), .is_missing = !file};
    while (file && getdelim(&line, &room, '\0', file) > 0) {
        char *rest = line, *digest = strsep(&rest, "/"), *filter = strsep(&rest, "/");

        if (rest)
            add_line(record, strtoull(digest, NULL, 16), filter, rest);
        else
            record->is_missing = true;
    }
    if (file)
        fclose(file);
    free(line);
    free(path);
}

static bool is_written(const struct record *record, const char *directory)
{
    struct record old;

    record_read(&old, directory);

    bool same = old.count == record->count;
    for (size_t i = 0; same && i < old.count; i++)
        same = old.lines[i].digest == record->lines[i].digest &&
               strcmp(old.lines[i].filter, record->lines[i].filter) == 0 &&
               strcmp(old.lines[i].name, record->lines[i].name) == 0;
    record_free(&old);
    return same;
}

bool record_write(const struct record *record, const char *directory, struct error *error)
{
    if (is_written(record, directory))
        return true;

    char *path = format_string("%s" RECORD_NAME, directory), *draft = format_string("%s.new", path);
    unlink(draft);

    FILE *file = fopen(draft, "wxe");
    for (size_t i = 0; file && i < record->count; i++)
        fprintf(file, "%" PRIx64 "/%s/%s%c", record->lines[i].digest, record->lines[i].filter,
                record->lines[i].name, '\0');

    bool ok = file && fflush(file) == 0 && fsync(fileno(file)) == 0 && rename(draft, path) == 0;
    if (!ok)
        error_set_errno(error, "%s", path);
    if (file)
        fclose(file);
    free(draft);
    free(path);
    return ok;
}

/* Is it that name, or something in that directory or archive? */
static bool is_within(const char *name, const char *outer)
{
    size_t size = strlen(outer);

    return strncmp(name, outer, size) == 0 && (name[size] == '\0' || name[size] == '/');
}

uint64_t record_digest(const struct record *record, const struct site *site, const char *path,
                       const char *filter)
{
    char name[NAME_SIZE];
    uint64_t digest = 0;

    name_of(site, path, name);
    for (const struct record_line *line = record->lines; line < record->lines + record->count;
         line++) {
        if (line->digest == 0 && is_within(line->name, name))
            return 0;
        if (strcmp(line->name, name) == 0 && strcmp(line->filter, filter) == 0)
            digest = line->digest;
    }
    return digest;
}

void record_holders(const struct record *record, const struct site *site, const char *path,
                    struct string_list *filters)
{
    const struct record_line *end = record->lines + record->count;
    char name[NAME_SIZE];
    bool failed_before = false;

    name_of(site, path, name);
    for (const struct record_line *line = record->lines; line < end; line++)
        failed_before |= line->digest == 0 && strcmp(line->name, name) == 0;
    /* What failed before has nothing in the filter that the rest of its archive went into since. */
    for (const struct record_line *line = record->lines; line < end; line++)
        if (strcmp(line->filter, "-") != 0 &&
            (is_within(line->name, name) || (!failed_before && is_within(name, line->name))))
            list_append(filters, line->filter);
}

bool record_names(const struct record *record, const char *filter)
{
    for (size_t i = 0; i < record->count; i++)
        if (strcmp(record->lines[i].filter, filter) == 0)
            return true;
    return false;
}

void record_free(struct record *record)
{
    for (size_t i = 0; i < record->count; i++) {
        free(record->lines[i].filter);
        free(record->lines[i].name);
    }
    free(record->lines);
}
