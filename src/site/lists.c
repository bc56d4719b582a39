/* SPDX-License-Identifier: BSD-3-Clause */
#include "site/lists.h"

#include "builder/filterfile.h"
#include "lists/directory.h"
#include "lists/names.h"
#include "policy/trust.h"
#include "site/digest.h"
#include "site/trial.h"
#include "util/system.h"

#include <dirent.h>
#include <errno.h>
#include <stdlib.h>
#include <unistd.h>

void site_fail(struct site *site, const char *path, const char *text)
{
    for (size_t i = 0; i < site->failures.count; i++)
        if (strcmp(site->failures.items[i], path) == 0)
            return;
    list_append(&site->failures, path);
    site->tell(site->context, true, text);
}

void site_fail_list(struct site *site, const char *path, const char *text)
{
    bool names_option =
        strstr(text, " --") && !strstr(text, " --memory") && !strstr(text, " --temp-dir");
    char *advice =
        format_string("%s (the options for this list go in %s" OPTIONS_SUFFIX ")", text, path);

    site_fail(site, path, names_option ? advice : text);
    free(advice);
}

static void leave_out(const struct site *site, const char *path, const char *why)
{
    char *text = format_string("%s: left out: %s", path, why);

    site->tell(site->context, false, text);
    free(text);
}

/* Takes over `name`. */
static struct site_filter *filter_named(struct site *site, char *name)
{
    struct site_filter **link = &site->first;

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

static void add_with_options(struct site *site, const char *path)
{
    char *name = format_string(SITE_PREFIX "own-%s.bloom", path + strlen(site->directory) + 1);
    struct error error = {.text = ""};

    for (char *slash; (slash = strchr(name, '/'));)
        *slash = '+';

    struct site_filter *filter = filter_named(site, name);
    if (filter->options_file) {
        error_set(&error, "%s: its filter would have the name of another list's: rename it", path);
        site_fail(site, path, error.text);
        return;
    }
    filter->options_file = format_string("%s" OPTIONS_SUFFIX, path);
    list_append(&filter->inputs, path);
}

static void add_by_kind(struct site *site, const char *path)
{
    struct trial trial = {.site = site, .path = path};

    if (!try_beginning(&trial, (struct list_options){.encoding = site->encoding}))
        return;
    if (trial.kind == KEY_UNKNOWN) {
        leave_out(site, path, "it is not empty, but gives no entry");
        return;
    }

    char *name = format_string(SITE_PREFIX "%s.bloom",
                               trial.kind == KEY_FOLDED ? "words" : key_kind_name(trial.kind));
    list_append(&filter_named(site, name)->inputs, path);
}

/* Is there a file whose name is the first `size` bytes of `path`, and then `ending`? */
static bool exists(const char *path, size_t size, const char *ending)
{
    char *other = format_string("%.*s%s", (int)size, path, ending);
    struct stat status;
    bool found = lstat(other, &status) == 0;

    free(other);
    return found;
}

/* Markdown in a collection is its documentation. At the top, somebody typed a list in it. */
static const char *why_left_out(const struct site *site, const char *path)
{
    const char *name = base_name(path);
    size_t stem = name == path + strlen(site->directory) + 1 ? stem_before(name, ".md") : 0;
    char *plain = format_string("%.*s", (int)(stem > 0 ? stem : strlen(name)), name);
    const char *why = left_out_of_update(plain);

    free(plain);
    return why;
}

/* A tree of range files is one list; any other directory is looked into. */
static enum visit take_entry(void *context, const char *path, const struct stat *status,
                             struct error *error)
{
    struct site *site = context;
    struct error cause = {.text = ""};
    int error_number = errno;
    const char *why = why_left_out(site, path);

    (void)error;
    if (name_has_suffix(base_name(path), OPTIONS_SUFFIX)) {
        if (!exists(path, strlen(path) - strlen(OPTIONS_SUFFIX), ""))
            leave_out(
                site, path,
                "it belongs to no list; the options for NAME.txt go in NAME.txt" OPTIONS_SUFFIX);
    } else if (!status) {
        error_set(&cause, "%s: %s", path, strerror(error_number));
        site_fail(site, path, cause.text);
    } else if (stem_before(path, ".aff") > 0) {
        /* It is read with its dictionary. */
    } else if (S_ISREG(status->st_mode) && status->st_size == 0) {
        leave_out(site, path, "it is empty");
    } else if (!S_ISREG(status->st_mode) && !S_ISDIR(status->st_mode)) {
        leave_out(site, path, "not a regular file");
    } else if (exists(path, strlen(path), OPTIONS_SUFFIX)) {
        add_with_options(site, path);
    } else if (why) {
        leave_out(site, path, why);
    } else if (S_ISDIR(status->st_mode) && !holds_range_files(path, "/var/tmp")) {
        return VISIT_ON;
    } else {
        add_by_kind(site, path);
    }
    return VISIT_PRUNE;
}

bool site_read(struct site *site, struct error *error)
{
    return walk_files(site->directory, take_entry, site, error);
}

void site_drop(struct site_filter *filter, size_t index)
{
    char **items = filter->inputs.items;

    free(items[index]);
    memmove(items + index, items + index + 1, (--filter->inputs.count - index) * sizeof *items);
}

uint64_t site_digest(struct site *site, struct site_filter *filter)
{
    uint64_t digest = 0;

    for (size_t i = 0; i < filter->inputs.count;) {
        struct error error = {.text = ""};
        uint64_t with_it = digest;

        if (digest_list(&with_it, filter->inputs.items[i], filter->options_file, &error)) {
            digest = with_it;
            i++;
        } else {
            site_fail(site, filter->inputs.items[i], error.text);
            site_drop(filter, i);
        }
    }
    return digest;
}

void site_free(struct site *site)
{
    for (struct site_filter *next; site->first; site->first = next) {
        next = site->first->next;
        list_clear(&site->first->inputs);
        free(site->first->options_file);
        free(site->first->name);
        free(site->first);
    }
    list_clear(&site->failures);
}

void site_made_filters(const char *directory, struct string_list *names)
{
    DIR *listing = opendir(directory);

    for (const struct dirent *entry; listing && (entry = readdir(listing));) {
        char *path = format_string("%s/%s", directory, entry->d_name);
        struct header header;

        if (strncmp(entry->d_name, SITE_PREFIX, strlen(SITE_PREFIX)) == 0 &&
            name_has_suffix(entry->d_name, ".bloom") && read_header(path, &header) &&
            header.sources != 0)
            list_append(names, entry->d_name);
        free(path);
    }
    if (listing)
        closedir(listing);
    list_sort(names);
}

bool site_backs(const struct site *site, const char *name)
{
    for (const struct site_filter *filter = site->first; filter; filter = filter->next)
        if (filter->inputs.count > 0 && strcmp(filter->name, name) == 0)
            return true;
    return false;
}
