/* SPDX-License-Identifier: BSD-3-Clause */
#include "builder/filterfile.h"
#include "cli/describe.h"
#include "cli/job_options.h"
#include "cli/scan.h"
#include "util/memory.h"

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

static bool verify(const char *path, const struct job_options *options, struct error *error)
{
    struct filter filter AUTO(filter_close) = {.fd = -1};
    struct verification found = {.entries = 0};
    struct scan scan = {.filter = &filter,
                        .options = *options,
                        .wants_lines = true,
                        .take = note_missing,
                        .context = &found};
    struct fill fill;

    if (!open_filter(&filter, path, error) || !measure_fill(&filter, &fill, error))
        return false;
    print_line("%s: the header and its %s are whole", path,
               COUNTED(filter.header.geometry.blocks, "block"));
    if (!options->inputs[0])
        return true;
    if (!scan_inputs(&scan, error) || found.entries == 0)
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
