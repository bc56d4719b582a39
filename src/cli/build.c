/* SPDX-License-Identifier: BSD-3-Clause */
#include "builder/filterfile.h"
#include "cli/describe.h"
#include "cli/options.h"
#include "paths.h"

#include <limits.h>

#define DEFAULT_FILTER STATE_DIR "/local.bloom"

enum { OPTION_CASE_SENSITIVE = OPTION_OWN, OPTION_NO_STREAMING };

static int run(const struct arguments *arguments, struct error *error)
{
    struct job_options options = default_options();
    struct header header, old;

    for (int code; (code = next_option(arguments, &options)) != -1;) {
        if (code == 'o')
            options.path = optarg;
        options.lists.case_sensitive |= code == OPTION_CASE_SENSITIVE;
        options.no_streaming |= code == OPTION_NO_STREAMING;
    }
    options.inputs = operands(arguments, 1, INT_MAX, "one or more lists; - is standard input");
    if (!options.path)
        options.path = default_output(DEFAULT_FILTER);

    bool replaces = read_header(options.path, &old);
    if (!build_filter(&options, &header, error))
        return EXIT_ERROR;
    if (replaces && old.identity == header.identity && old.entries == header.entries)
        note("%s: replaced a filter of the same entries", options.path);
    else if (replaces)
        note("%s: replaced a filter of %s %s; those that are not in these lists are no longer "
             "refused (\"bloompw update\" keeps lists side by side)",
             options.path, WITH_COMMAS(old.entries), entries_word(old.entries));
    announce_filter(options.path, &header);
    return EXIT_YES;
}

static const struct option long_options[] = {
    WITH_VALUE("output", 'o'),
    FLAG("case-sensitive", OPTION_CASE_SENSITIVE),
    FLAG("no-streaming", OPTION_NO_STREAMING),
    SIZING_OPTIONS,
    LIST_OPTIONS,
    SPILL_OPTIONS,
    SPEED_OPTIONS,
    LAST_OPTIONS,
};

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
    .short_options = "o:",
    .long_options = long_options,
    .run = run,
};
