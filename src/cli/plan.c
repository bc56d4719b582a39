/* SPDX-License-Identifier: BSD-3-Clause */
#include "cli/describe.h"
#include "cli/job_options.h"

static bool run(const struct arguments *arguments, struct error *error)
{
    struct job_options job = default_options();
    struct header header = {.entries = 0};
    const struct cli_option options[] = {
        {"entries", .number = &header.entries, .least = 1, .most = ENTRIES_MAX},
        SIZING_OPTIONS(job),
        END_OF_OPTIONS};

    read_job_options(arguments, options, &job);
    operands(arguments, 0, 0, "only options");
    if (header.entries == 0)
        usage_error(arguments, "say how many entries with --entries N");
    if (!size_filter(&job.sizing, header.entries, &header))
        return fail(error, "no filter can be made that size");
    describe_geometry(&header);
    return true;
}

const struct command plan_command = {
    .name = "plan",
    .summary = "work out a filter's size and rate before building it",
    .help = "Usage: bloompw plan --entries N [OPTION]...\n"
            "Show the filter that build would make of N distinct entries.\n\n"
            "  --entries N          such as 100000, 14M or 2e9\n" SIZING_HELP
            "\nExample:\n  bloompw plan --entries 2.07e9 --fp-rate 1e-9\n",
    .run = run,
};
