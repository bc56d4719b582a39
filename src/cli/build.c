/* SPDX-License-Identifier: BSD-3-Clause */
#include "builder/filterfile.h"
#include "cli/describe.h"
#include "cli/job_options.h"
#include "paths.h"

#include <limits.h>

#define DEFAULT_FILTER STATE_DIR "/local.bloom"

static bool run(const struct arguments *arguments, struct error *error)
{
    struct job_options job = default_options();
    const struct cli_option options[] = {{"output", 'o', .text = &job.path},
                                         {"case-sensitive", .flag = &job.lists.case_sensitive},
                                         {"no-streaming", .flag = &job.no_streaming},
                                         SIZING_OPTIONS(job),
                                         LIST_OPTIONS(job),
                                         SPILL_OPTIONS(job),
                                         SPEED_OPTIONS(job),
                                         END_OF_OPTIONS};
    struct header header, old;

    read_job_options(arguments, options, &job);
    job.inputs = operands(arguments, 1, INT_MAX, "one or more lists; - is standard input");
    if (!job.path)
        job.path = default_output(DEFAULT_FILTER);

    bool replaces = read_header(job.path, &old);
    if (!build_filter(&job, &header, error))
        return false;
    if (replaces && old.identity == header.identity && old.entries == header.entries)
        note("%s: replaced a filter of the same entries", job.path);
    else if (replaces)
        note("%s: replaced a filter of %s; those that are not in these lists are no longer "
             "refused (\"bloompw update\" keeps lists side by side)",
             job.path, ENTRIES(old.entries));
    announce_filter(job.path, &header);
    return true;
}

const struct command build_command = {
    .name = "build",
    .summary = "make a filter from lists of passwords or hashes",
    .help = "Usage: bloompw build [-o FILE] [OPTION]... INPUT...\n"
            "Make a filter from files, directories or archives; - is standard input.\n"
            "It replaces the filter that is there.\n\n"
            "  -o, --output FILE    default: " DEFAULT_FILTER "\n"
            "  --case-sensitive     match the exact bytes, not the case-folded form\n" SIZING_HELP
                LIST_HELP SPILL_HELP
            "  --no-streaming       spill even a dump that begins in order\n" SPEED_HELP
            "\nExample:\n  sudo bloompw build -o /var/lib/bloompw/leaks.bloom rockyou.txt.gz\n",
    .run = run,
};
