#include "builder/filterfile.h"
#include "cli/options.h"
#include "cli/scan.h"

#include <inttypes.h>
#include <limits.h>
#include <unistd.h>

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
    struct verification verification = {0, 0};
    struct fill fill;

    if (!survey_filter(filter, &fill, error))
        return EXIT_ERROR;
    printf("%s: the header and all %s blocks are whole\n", filter->path,
           WITH_COMMAS(filter->header.geometry.blocks));
    if (!scan->options.inputs[0])
        return EXIT_YES;

    scan->context = &verification;
    if (!scan_inputs(scan, error))
        return EXIT_ERROR;
    if (verification.entries == 0) {
        error_set(error, "the input holds no entries");
        return EXIT_ERROR;
    }
    printf("%s: %s of %s entries are missing\n", filter->path, WITH_COMMAS(verification.missing),
           WITH_COMMAS(verification.entries));
    return verification.missing > 0 ? EXIT_NO : EXIT_YES;
}

static int run(const struct arguments *arguments, struct error *error)
{
    struct filter filter;
    struct scan scan = {&filter, default_options(), true, note_missing, NULL};

    next_option(arguments, &scan.options);
    char **files = operands(arguments, 1, INT_MAX, "a filter, and perhaps lists");
    scan.options.inputs = files + 1;
    scan.options.lists.temp_dir = default_temp_dir();
    if (!open_filter(&filter, files[0], error))
        return EXIT_ERROR;

    int status = verify(&scan, error);
    close(filter.fd);
    return status;
}

static const struct option long_options[] = {LIST_OPTIONS, SPEED_OPTIONS, LAST_OPTIONS};

const struct command verify_command = {
    "verify",
    "check that a filter is whole and holds its lists",
    "Usage: bloompw verify [OPTION]... FILE [INPUT]...\n"
    "Check every block of FILE, and that it holds every entry of INPUT.\n"
    "Exit 1 if an entry is missing, and 2 if the filter is damaged.\n\n" LIST_HELP SPEED_HELP
    "\nExample:\n  bloompw verify /var/lib/bloompw/local.bloom rockyou.txt.gz\n",
    "",
    long_options,
    run,
};
