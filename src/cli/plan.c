/* SPDX-License-Identifier: BSD-3-Clause */
#include "cli/describe.h"
#include "cli/options.h"

enum { OPTION_ENTRIES = OPTION_OWN };

static int run(const struct arguments *arguments, struct error *error)
{
    struct job_options options = default_options();
    struct header header = {.entries = 0};

    while (next_option(arguments, &options) != -1)
        header.entries = number_option(arguments, "entries", 1, ENTRIES_MAX);
    operands(arguments, 0, 0, "only options");
    if (header.entries == 0)
        usage_error(arguments, "say how many entries with --entries N");
    if (!size_filter(&options.sizing, header.entries, &header)) {
        error_set(error, "no filter can be made that size");
        return EXIT_ERROR;
    }
    describe_geometry(&header);
    return EXIT_YES;
}

static const struct option long_options[] = {
    WITH_VALUE("entries", OPTION_ENTRIES),
    SIZING_OPTIONS,
    LAST_OPTIONS,
};

const struct command plan_command = {
    .name = "plan",
    .summary = "work out a filter's size and rate before building it",
    .help = "Usage: bloompw plan --entries N [OPTION]...\n"
            "Show the filter that build would make of N distinct entries.\n\n"
            "  --entries N          such as 100000, 14M or 2e9\n" SIZING_HELP
            "\nExample:\n  bloompw plan --entries 2.07e9 --fp-rate 1e-9\n",
    .short_options = "",
    .long_options = long_options,
    .run = run,
};
