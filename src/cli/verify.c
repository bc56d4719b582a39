/* SPDX-License-Identifier: BSD-3-Clause */
#include "builder/filterfile.h"
#include "cli/describe.h"
#include "cli/job_options.h"
#include "cli/options_file.h"
#include "cli/scan.h"
#include "lists/input/filenames.h"
#include "site/lists.h"
#include "util/confined/confined.h"
#include "util/memory.h"
#include "util/system.h"

#include <limits.h>

enum { PLACES_SHOWN = 20 };

struct counts {
    uint64_t entries, missing;
};

/* Some lists, and one way to read them. */
struct pass {
    struct scan scan;
    struct counts counts;
};

/* A line that can be read in two encodings is there if either reading is. */
static void count_missing(void *context, const struct batch *batch, const bool *found)
{
    struct pass *pass = context;

    for (size_t i = 0; i < batch->count;) {
        uint64_t line = batch->first_line + batch->key_lines[i];
        bool is_there = found[i];

        for (i++; i < batch->count && (batch->key_lines[i] & ANOTHER_READING); i++)
            is_there |= found[i];
        pass->counts.entries++;
        if (!is_there && ++pass->counts.missing <= PLACES_SHOWN)
            notify(&pass->scan.options.lists.listener, NOTICE_ENTRY_MISSING,
                   .subject = batch->chunk->name, .count = line);
    }
}

static bool scan_in_child(void *context, struct error *error)
{
    struct pass *pass = context;

    pass->scan.options.lists.listener = parent_listener(pass->scan.options.lists.listener);
    return scan_inputs(&pass->scan, error);
}

/* Adds to the counts. */
static bool look_for(const struct filter *filter, struct job_options options, struct counts *counts,
                     struct error *error)
{
    options.lists.is_verifying = true;

    struct pass pass = {.scan = {.filter = filter,
                                 .options = options,
                                 .wants_lines = true,
                                 .take = count_missing,
                                 .context = &pass},
                        .counts = *counts};
    bool ok = run_confined(&(struct confined){.work = scan_in_child,
                                              .context = &pass,
                                              .result = &pass.counts,
                                              .result_size = sizeof pass.counts,
                                              .inputs = options.inputs,
                                              .temp_dir = options.lists.temp_dir,
                                              .filter_fd = filter->fd,
                                              .listener = options.lists.listener},
                           error);

    *counts = pass.counts;
    return ok;
}

static bool has_all(const struct filter *filter, struct job_options options)
{
    struct counts counts = {.entries = 0};

    options.lists.listener = (struct listener){.hear = NULL};
    return look_for(filter, options, &counts, &(struct error){.text = ""}) && counts.entries > 0 &&
           counts.missing == 0;
}

/*
 * `update` stores each line whole, whatever else it makes of it. Before release 1.5.0, it stored
 * only the passwords of a long list with counts, or of a long table.
 */
static struct job_options reading_for(const struct filter *filter, struct job_options as_built)
{
    struct job_options as_updated = as_built, as_table = as_built;

    as_updated.lists = site_options(as_built.lists);
    as_updated.lists.takes_only_headings = strcmp(base_name(filter->path), WORDS_FILTER) == 0;
    as_table.lists.column = "password";
    if (input_size(as_built.inputs[0], false) == 0 || has_all(filter, as_updated))
        return as_updated;
    if (has_all(filter, as_built))
        return as_built;
    return has_all(filter, as_table) ? as_table : as_updated;
}

static bool look_for_list(const struct filter *filter, char *path, struct job_options options,
                          struct counts *counts, struct error *error)
{
    char *own AUTO_FREE = format_string("%s" OPTIONS_SUFFIX, path);
    char text[OPTIONS_BYTES_MAX];

    options.inputs = (char *[]){path, NULL};
    return (is_absent(own) || read_list_options(own, text, &options, error)) &&
           look_for(filter, reading_for(filter, options), counts, error);
}

static void tell_of_failure(void *error, const struct notice *notice)
{
    if (notice->kind == NOTICE_LIST_FAILED)
        error_set(error, "%s", notice->detail);
}

/* Of a directory of lists, only those count that `update` gives to a filter of this name. */
static bool look_as_update(const struct filter *filter, char *path,
                           const struct job_options *options, struct counts *counts,
                           struct error *error)
{
    struct error failure = {.text = ""};
    struct site site AUTO(site_free) = {.directory = path,
                                        .encoding = options->lists.encoding,
                                        .listener = {.hear = tell_of_failure, .context = &failure}};
    const struct site_filter *own = NULL;
    struct stat status;

    for (size_t size = strlen(path); size > 1 && path[size - 1] == '/';)
        path[--size] = '\0';
    if (stat(path, &status) == 0 && S_ISDIR(status.st_mode) && !is_range_tree(path, &failure) &&
        site_read(&site, &failure))
        own = site.first;
    while (own && strcmp(own->name, base_name(filter->path)) != 0)
        own = own->next;
    if (!own)
        return look_for_list(filter, path, *options, counts, error);
    for (size_t i = 0; i < own->count; i++)
        if (!look_for_list(filter, own->lists[i].path, *options, counts, error))
            return false;
    return !failure.text[0] || fail(error, "%s", failure.text);
}

static bool look_for_inputs(const struct filter *filter, const struct job_options *options,
                            struct counts *counts, struct error *error)
{
    if (filter->header.sources == 0)
        return look_for(filter, *options, counts, error);
    for (char *const *input = options->inputs; *input; input++)
        if (!look_as_update(filter, *input, options, counts, error))
            return false;
    return true;
}

static bool verify(const char *path, const struct job_options *options, struct error *error)
{
    struct filter filter AUTO(filter_close) = {.fd = -1};
    struct counts found = {.entries = 0};
    struct fill fill;

    if (!open_filter(&filter, path, error) || !measure_fill(&filter, &fill, error))
        return false;
    print_line("%s: the header and its %s are whole", path,
               COUNTED(filter.header.geometry.blocks, "block"));
    if (!options->inputs[0])
        return true;
    if (!look_for_inputs(&filter, options, &found, error) || found.entries == 0)
        return fail(error, "the input holds no entries");
    print_line("%s: %s of %s %s missing", path, WITH_COMMAS(found.missing), ENTRIES(found.entries),
               found.missing == 1 ? "is" : "are");
    return found.missing == 0;
}

static bool run(const struct arguments *arguments, struct error *error)
{
    struct job_options job = default_options();
    struct string_list paths AUTO(list_clear) = {.count = 0};

    read_job_options(arguments,
                     (struct cli_option[]){LIST_OPTIONS(job), SPEED_OPTIONS(job), END_OF_OPTIONS},
                     &job);

    char **files = operands(arguments, 0, INT_MAX, "a filter, and perhaps lists");

    job.inputs = files + (files[0] != NULL);
    job.lists.temp_dir = default_temp_dir();
    if (files[0])
        return verify(files[0], &job, error);
    configured_filters(&paths, error);
    for (size_t i = 0; i < paths.count; i++) {
        struct error own = {.text = ""};

        if (!verify(paths.items[i], &job, error->text[0] ? &own : error) && own.text[0])
            note("%s", own.text);
    }
    return true;
}

const struct command verify_command = {
    .name = "verify",
    .summary = "check that a filter is whole and holds its lists",
    .help =
        "Usage: bloompw verify [OPTION]... [FILE [INPUT]...]\n"
        "Check every block of FILE, and that it holds every entry of INPUT.\n"
        "Without FILE, check every filter that is configured.\n"
        "Exit 1 if an entry is missing, and 2 if the filter is damaged.\n\n" LIST_HELP SPEED_HELP
        "\nExample:\n  bloompw verify /var/lib/bloompw/local.bloom rockyou.txt.gz\n",
    .run = run,
};
