/* SPDX-License-Identifier: BSD-3-Clause */
#include "cli/describe.h"
#include "cli/optionsfile.h"
#include "lists/names.h"
#include "paths.h"
#include "site/renew.h"
#include "util/system.h"

#include <stdlib.h>
#include <unistd.h>

enum { OPTION_CASE_SENSITIVE = OPTION_OWN, OPTION_LISTS };

#define LASTING_OPTIONS                                                                            \
    WITH_VALUE("encoding", OPTION_ENCODING), WITH_VALUE("fp-rate", OPTION_FP_RATE),                \
        FLAG("compact", OPTION_COMPACT), SPILL_OPTIONS, SPEED_OPTIONS

static bool read_options_of_list(const char *path, struct job_options *options, struct error *error)
{
    static const struct option allowed[] = {
        FLAG("case-sensitive", OPTION_CASE_SENSITIVE),
        LIST_OPTIONS,
        SIZING_OPTIONS,
        LAST_OPTIONS,
    };
    static char text[OPTIONS_BYTES_MAX];

    return read_options_file(path, allowed, text, options, error);
}

/* The directory's own NAME.options, beside it. The command line then overrides that. */
static bool read_lasting_options(const struct arguments *arguments, const char *lists,
                                 struct job_options *options, struct error *error)
{
    static const struct option allowed[] = {LASTING_OPTIONS, LAST_OPTIONS};
    static char text[OPTIONS_BYTES_MAX];
    char *path = format_string("%s" OPTIONS_SUFFIX, lists);
    struct job_options lasting = default_options();
    bool ok = is_absent(path) || read_options_file(path, allowed, text, &lasting, error);

    if (ok && (options->sizing.compact > lasting.sizing.compact ||
               (options->sizing.rate > 0 && lasting.sizing.rate == 0) ||
               (options->lists.encoding && !lasting.lists.encoding)))
        note("these options hold for this run alone; to make them last, put them in %s", path);
    free(path);
    *options = lasting;
    optind = 0;
    while (next_option(arguments, options) != -1)
        continue;
    return ok;
}

static void tell(void *context, bool is_failure, const char *text)
{
    (void)context;
    note("%s%s", is_failure ? "" : "warning: ", text);
}

/*
 * Runs take turns. The lock's file stays, so that a run with nothing to do changes nothing. Whoever
 * cannot write there can only look, and needs no lock.
 */
static bool renew_alone(struct renewal *renewal, struct error *error)
{
    char *path = format_string("%s/update", renewal->directory);
    struct output lock;
    bool ok = !output_open(&lock, path, &(struct error){.text = ""}) || output_lock(&lock, error);

    ok = ok && renew_filters(renewal, error);
    if (lock.lock_fd >= 0)
        close(lock.lock_fd);
    lock.lock_fd = -1;
    output_close(&lock);
    free(path);
    return ok;
}

static int run(const struct arguments *arguments, struct error *error)
{
    struct renewal renewal = {.site.tell = tell,
                              .options = default_options(),
                              .read_options = read_options_of_list,
                              .announce = announce_filter};
    const char *named = LISTS_DIR, *directory = NULL;

    for (int code; (code = next_option(arguments, &renewal.options)) != -1;)
        *(code == OPTION_LISTS ? &named : &directory) = optarg;
    operands(arguments, 0, 0, "only options; the lists go in " LISTS_DIR);

    char *lists = format_string("%s", named);
    for (size_t size = strlen(lists); size > 1 && lists[size - 1] == '/';)
        lists[--size] = '\0';

    bool ok = read_lasting_options(arguments, lists, &renewal.options, error);
    renewal.site.directory = lists;
    renewal.site.encoding = renewal.options.lists.encoding;
    renewal.directory = directory ? directory : default_output(STATE_DIR);
    ok = ok && renew_alone(&renewal, error);
    if (ok && renewal.site.first && !directory && !module_reads(STATE_DIR))
        note("warning: the configuration's \"filter\" lines leave out " STATE_DIR
             ", so the module will not use these filters");

    size_t failures = renewal.site.failures.count;
    if (ok && failures > 0)
        ok = fail(error, "%zu file%s could not be used; the filters have all the other lists",
                  failures, plural(failures));
    if (ok && !renewal.changed)
        puts("unchanged");
    site_free(&renewal.site);
    free(lists);
    return ok ? EXIT_YES : EXIT_ERROR;
}

static const struct option long_options[] = {
    WITH_VALUE("lists", OPTION_LISTS),
    WITH_VALUE("output", 'o'),
    LASTING_OPTIONS,
    LAST_OPTIONS,
};

const struct command update_command = {
    .name = "update",
    .summary = "make the site's filters from its directory of lists",
    .help =
        "Usage: bloompw update [OPTION]...\n"
        "Make filters of all the lists, and remove those that no list backs any more.\n"
        "Print \"unchanged\", and write nothing, if there is nothing to do.\n"
        "A list that needs options has them beside it, in NAME.options.\n"
        "Options for every run go in " LISTS_DIR OPTIONS_SUFFIX ".\n\n"
        "  --lists DIR          default: " LISTS_DIR "\n"
        "  -o, --output DIR     default: " STATE_DIR "\n"
        "  --encoding NAME      of the lists that are not UTF-8, UTF-16 or Windows-1252\n"
        "  --fp-rate P          the rate of false hits (default 1e-6)\n" COMPACT_HELP SPILL_HELP
            SPEED_HELP "\nExample:\n  sudo cp our-words.txt " LISTS_DIR " && sudo bloompw update\n",
    .short_options = "o:",
    .long_options = long_options,
    .run = run,
};
