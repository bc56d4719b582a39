/* SPDX-License-Identifier: BSD-3-Clause */
#include "cli/describe.h"
#include "cli/job_options.h"

#include <limits.h>

static bool run(const struct arguments *arguments, struct error *error)
{
    struct job_options job = default_options();
    const struct cli_option options[] = {{"filter", 'f', .text = &job.path},
                                         LIST_OPTIONS(job),
                                         SPILL_OPTIONS(job),
                                         SPEED_OPTIONS(job),
                                         END_OF_OPTIONS};
    struct header header;

    read_job_options(arguments, options, &job);
    if (!job.path)
        usage_error(arguments, "name the filter with -f FILE");
    job.inputs = operands(arguments, 1, INT_MAX, "one or more lists; - is standard input");
    if (add_to_filter(&job, &header, error))
        announce_filter(job.path, &header);
    return true;
}

const struct command add_command = {
    .name = "add",
    .summary = "add entries to a filter",
    .help =
        "Usage: bloompw add -f FILE [OPTION]... INPUT...\n"
        "Add entries, unless that would double the rate that the filter promises.\n\n"
        "  -f, --filter FILE    the filter, which is replaced in one step\n" LIST_HELP SPILL_HELP
            SPEED_HELP
        "\nExample:\n  sudo bloompw add -f /var/lib/bloompw/local.bloom leaked.txt\n",
    .run = run,
};
