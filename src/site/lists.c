/* SPDX-License-Identifier: BSD-3-Clause */
#include "site/lists.h"

#include "lists/input/directory.h"
#include "lists/input/filenames.h"
#include "policy/trust.h"
#include "util/string_lists.h"
#include "util/system.h"
#include "util/units.h"

#include <errno.h>
#include <stdlib.h>
#include <unistd.h>

void site_fail(struct site *site, const char *path, const struct error *error)
{
    if (list_has(&site->failures, path))
        return;

    char *advised AUTO_FREE = format_string(
        "%s (the options for this list go in %s" OPTIONS_SUFFIX ")", error->text, path);
    list_append(&site->failures, path);
    notify(&site->listener, NOTICE_LIST_FAILED, .subject = path,
           .detail = error->names_option ? advised : error->text);
}

static void leave_out(const struct site *site, const char *path, const char *why)
{
    notify(&site->listener, NOTICE_LIST_LEFT_OUT, .subject = path, .detail = why);
}

static struct site_filter *filter_named(struct site *site, const char *name)
{
    struct site_filter **link = &site->first;

    while (*link && strcmp((*link)->name, name) != 0)
        link = &(*link)->next;
    if (!*link) {
        *link = allocate(1, sizeof **link);
        (*link)->name = format_string("%s", name);
    }
    return *link;
}

static void add_list(struct site_filter *filter, const char *path, const struct sample *sample)
{
    filter->lists = reallocate(filter->lists, filter->count + 1, sizeof *filter->lists);
    filter->lists[filter->count++] =
        (struct site_list){.path = format_string("%s", path), .sample = *sample};
}

static void add_with_options(struct site *site, const char *path)
{
    char *name AUTO_FREE =
        format_string(SITE_PREFIX "own-%s.bloom", path + strlen(site->directory) + 1);
    struct error error = {.text = ""};

    for (char *slash; (slash = strchr(name, '/'));)
        *slash = '+';

    struct site_filter *filter = filter_named(site, name);
    if (filter->options_file) {
        error_set(&error, "%s: its filter would have the name of another list's: rename it", path);
        site_fail(site, path, &error);
        return;
    }
    filter->options_file = format_string("%s" OPTIONS_SUFFIX, path);
    add_list(filter, path, &(struct sample){.entries = ""});
}

static void add_by_kind(struct site *site, const char *path)
{
    struct error error = {.text = ""};
    struct sample sample = {.entries = ""};

    if (!take_sample(path, site_options((struct list_options){.encoding = site->encoding}), &sample,
                     &error)) {
        site_fail(site, path, &error);
    } else if (sample.kind == KEY_UNKNOWN) {
        leave_out(site, path, "it is not empty, but gives no entry");
    } else {
        char *name AUTO_FREE =
            format_string(SITE_PREFIX "%s.bloom",
                          sample.kind == KEY_FOLDED ? "words" : key_kind_name(sample.kind));

        add_list(filter_named(site, name), path, &sample);
        if (sample.has_heading_words)
            add_list(filter_named(site, WORDS_FILTER), path, &sample);
    }
}

/* Is there a file whose name is the first `size` bytes of `path`, and then `ending`? In doubt, yes.
 */
static bool exists(const char *path, size_t size, const char *ending)
{
    char *other AUTO_FREE = format_string("%.*s%s", (int)size, path, ending);
    struct stat status;
    return lstat(other, &status) == 0 || (errno != ENOENT && errno != ENAMETOOLONG);
}

/* Markdown in a collection is its documentation. At the top, somebody typed a list in it. */
static const char *why_left_out(const struct site *site, const char *path)
{
    const char *name = base_name(path);
    size_t stem = name == path + strlen(site->directory) + 1 ? stem_before(name, ".md") : 0;
    char *plain AUTO_FREE = format_string("%.*s", (int)(stem > 0 ? stem : strlen(name)), name);
    return left_out_of_update(plain);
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
        site_fail(site, path, &cause);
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
    } else if (S_ISDIR(status->st_mode) && !is_range_tree(path, &cause)) {
        if (!cause.text[0])
            return VISIT_ON;
        site_fail(site, path, &cause);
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
    struct site_list *list = &filter->lists[index];

    free(list->path);
    memmove(list, list + 1, (--filter->count - index) * sizeof *list);
}

uint64_t site_digest(struct site *site, struct site_filter *filter, uint64_t seed)
{
    uint64_t of_all = 0;

    for (size_t i = 0; i < filter->count;) {
        struct site_list *list = &filter->lists[i];
        struct error error = {.text = ""};

        list->stamp = stamp_of_list(list->path, filter->options_file);
        list->digests = (struct digests){.of_filter = of_all, .of_list = seed};
        if (digest_list(&list->digests, list->path, filter->options_file, &error)) {
            of_all = list->digests.of_filter;
            i++;
        } else {
            site_fail(site, filter->lists[i].path, &error);
            site_drop(filter, i);
        }
    }
    return of_all;
}

void site_free(struct site *site)
{
    for (struct site_filter *next; site->first; site->first = next) {
        next = site->first->next;
        while (site->first->count > 0)
            site_drop(site->first, site->first->count - 1);
        free(site->first->lists);
        free(site->first->options_file);
        free(site->first->name);
        free(site->first);
    }
    list_clear(&site->failures);
}
