/* SPDX-License-Identifier: BSD-3-Clause */
#include "builder/fill.h"
#include "builder/filterfile.h"
#include "cli/configured.h"
#include "cli/options.h"
#include "cli/scan.h"

#include <inttypes.h>
#include <limits.h>

enum { PLACES_SHOWN = 20 };

struct verification {
    uint64_t entries, missing;
};

static void note_missing(void *context, const struct batch *batch, const bool *found)
{
    struct verification *verification = context;

    verification->entries += batch->count;
    for (size_t i = 0; i < batch->count; i++)
        if (!found[i] && ++verification->missing <= PLACES_SHOWN)
            note("%s:%" PRIu64 ": not in the filter", batch->chunk->name,
                 batch->first_line + batch->key_lines[i]);
}

static int verify(struct scan *scan, struct error *error)
{
    const struct filter *filter = scan->filter;
    struct verification verification = {.entries = 0, .missing = 0};
    struct fill fill;

    if (!measure_fill(filter, &fill, error))
        return EXIT_ERROR;
    print_line("%s: the header and its %s block%s are whole", filter->path,
               WITH_COMMAS(filter->header.geometry.blocks), plural(filter->header.geometry.blocks));
    if (!scan->options.inputs[0])
        return EXIT_YES;

    scan->context = &verification;
    if (!scan_inputs(scan, error))
        return EXIT_ERROR;
    if (verification.entries == 0) {
        error_set(error, "the input holds no entries");
        return EXIT_ERROR;
    }
    print_line("%s: %s of %s %s %s missing", filter->path, WITH_COMMAS(verification.missing),
               WITH_COMMAS(verification.entries), entries_word(verification.entries),
               verification.missing == 1 ? "is" : "are");
    return verification.missing > 0 ? EXIT_NO : EXIT_YES;
}

static int verify_file(const char *path, const struct job_options *options, struct error *error)
{
    struct filter filter;
    struct scan scan = {
        .filter = &filter, .options = *options, .wants_lines = true, .take = note_missing};

    if (!open_filter(&filter, path, error))
        return EXIT_ERROR;

    int status = verify(&scan, error);
    filter_close(&filter);
    return status;
}

static int run(const struct arguments *arguments, struct error *error)
{
    struct job_options options = default_options();
    struct string_list paths = {.count = 0};

    next_option(arguments, &options);

    char **files = operands(arguments, 0, INT_MAX, "a filter, and perhaps lists");
    options.inputs = files + (files[0] != NULL);
    options.lists.temp_dir = default_temp_dir();
    if (files[0])
        return verify_file(files[0], &options, error);

    bool ok = configured_filters(&paths, error);
    for (size_t i = 0; i < paths.count; i++) {
        struct error own = {.text = ""};

        if (verify_file(paths.items[i], &options, &own) != EXIT_YES) {
            note("%s", own.text);
            ok = false;
        }
    }
    list_clear(&paths);
    return ok ? EXIT_YES : EXIT_ERROR;
}

static const struct option long_options[] = {LIST_OPTIONS, SPEED_OPTIONS, LAST_OPTIONS};

const struct command verify_command = {
    .name = "verify",
    .summary = "check that a filter is whole and holds its lists",
    .help =
        "Usage: bloompw verify [OPTION]... [FILE [INPUT]...]\n"
        "Check every block of FILE, and that it holds every entry of INPUT.\n"
        "Without FILE, check every filter that is configured.\n"
        "Exit 1 if an entry is missing, and 2 if the filter is damaged.\n\n" LIST_HELP SPEED_HELP
        "\nExample:\n  bloompw verify /var/lib/bloompw/local.bloom rockyou.txt.gz\n",
    .short_options = "",
    .long_options = long_options,
    .run = run,
};
