/* SPDX-License-Identifier: BSD-3-Clause */
#include "cli/describe.h"
#include "cli/options.h"

#include <limits.h>

static int run(const struct arguments *arguments, struct error *error)
{
    struct job_options options = default_options();
    struct header header;

    while (next_option(arguments, &options) != -1)
        options.path = optarg;
    if (!options.path)
        usage_error(arguments, "name the filter with -f FILE");
    options.inputs = operands(arguments, 1, INT_MAX, "one or more lists; - is standard input");
    if (!add_to_filter(&options, &header, error))
        return EXIT_ERROR;
    announce_filter(options.path, &header);
    return EXIT_YES;
}

static const struct option long_options[] = {
    WITH_VALUE("filter", 'f'), LIST_OPTIONS, SPILL_OPTIONS, SPEED_OPTIONS, LAST_OPTIONS,
};

const struct command add_command = {
    .name = "add",
    .summary = "add entries to a filter",
    .help =
        "Usage: bloompw add -f FILE [OPTION]... INPUT...\n"
        "Add entries, unless that would double the rate that the filter promises.\n\n"
        "  -f, --filter FILE    the filter, which is replaced in one step\n" LIST_HELP SPILL_HELP
            SPEED_HELP
        "\nExample:\n  sudo bloompw add -f /var/lib/bloompw/local.bloom leaked.txt\n",
    .short_options = "f:",
    .long_options = long_options,
    .run = run,
};
