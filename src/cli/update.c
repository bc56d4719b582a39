/* SPDX-License-Identifier: BSD-3-Clause */
#include "cli/describe.h"
#include "cli/optionsfile.h"
#include "lists/input/filenames.h"
#include "paths.h"
#include "site/renew.h"
#include "site/sample.h"
#include "util/system.h"

#include <errno.h>
#include <stdlib.h>
#include <unistd.h>

enum {
    OPTION_CASE_SENSITIVE = OPTION_OWN,
    OPTION_LISTS,
    OPTION_EXPLAIN,
    OPTION_DRY_RUN,
    OPTION_QUIET
};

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

struct update {
    struct renewal renewal;
    bool is_quiet;
    bool needs_root; /* it can only look, and says so once if that is not enough */
};

static void tell(void *context, bool is_failure, const char *path, const char *text)
{
    const struct update *update = context;

    (void)path;
    if (!update->needs_root && (is_failure || !update->is_quiet))
        note("%s%s", is_failure ? "" : "warning: ", text);
}

static void announce(const struct renewal *renewal, const char *path, const struct header *header)
{
    const struct update *update = renewal->site.context;

    if (update->needs_root || update->is_quiet)
        return;
    if (renewal->is_dry_run) {
        print_line("would %s %s", header ? "make" : "remove", path);
        return;
    }
    if (header)
        announce_filter(path, header);
    print_line("%s %s", header ? "made" : "removed", path);
}

/* Runs take turns. The lock's file stays, so that a run with nothing to do changes nothing. */
static bool renew_alone(struct renewal *renewal, struct error *error)
{
    if (renewal->is_dry_run)
        return renew_filters(renewal, error);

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

static bool renew_and_report(struct update *update, bool is_live, struct error *error)
{
    struct renewal *renewal = &update->renewal;
    struct error cause = {.text = ""};

    update->needs_root = !renewal->is_dry_run && geteuid() != 0 &&
                         access(renewal->directory, W_OK) != 0 && (errno == EACCES || is_live);
    renewal->is_dry_run |= update->needs_root;
    renewal->options.lists.quiet = update->needs_root;
    renewal->options.lists.no_tallies = update->is_quiet;

    bool ok = renew_alone(renewal, &cause);
    size_t failures = renewal->site.failures.count;
    if (update->needs_root && (!ok || failures > 0 || renewal->changed))
        return fail(error, "%s: you may not write here; use sudo", renewal->directory);
    if (!ok)
        return fail(error, "%s", cause.text);
    if (renewal->site.first && is_live && !module_reads(STATE_DIR))
        note("warning: the configuration's \"filter\" lines leave out " STATE_DIR
             ", so the module will not use these filters");
    if (failures > 0)
        return fail(error, "%zu file%s could not be used; the filters %shave all the other lists",
                    failures, plural(failures), renewal->is_dry_run ? "would " : "");
    if (!renewal->changed && !update->is_quiet)
        puts("unchanged");
    return true;
}

static void print_entry(void *context, struct span entry, bool is_first_of_line)
{
    (void)context, (void)is_first_of_line;
    print_line("%.*s", (int)entry.size, entry.bytes);
}

static void print_cause(void *context, const char *name, const char *cause)
{
    (void)context;
    note("%s: %s", name, cause);
}

/* A bare name may be that of a list in the directory. */
static bool explain(const char *name, const char *lists, struct job_options options,
                    struct error *error)
{
    char *path = is_absent(name) && !strchr(name, '/') ? format_string("%s/%s", lists, name)
                                                       : format_string("%s", name);
    char *own = format_string("%s" OPTIONS_SUFFIX, path);
    bool ok = is_absent(own) || read_options_of_list(own, &options, error);

    options.lists.on_password = print_entry;
    options.lists.on_unreadable = print_cause;
    ok = ok && read_through(path, site_options(options.lists), error);
    free(own);
    free(path);
    return ok;
}

static int run(const struct arguments *arguments, struct error *error)
{
    struct update update = {.renewal = {.site = {.tell = tell, .context = &update},
                                        .options = default_options(),
                                        .read_options = read_options_of_list,
                                        .announce = announce}};
    struct renewal *renewal = &update.renewal;
    const char *named = LISTS_DIR, *directory = NULL, *explained = NULL;

    for (int code; (code = next_option(arguments, &renewal->options)) != -1;) {
        if (code == OPTION_DRY_RUN || code == OPTION_QUIET)
            *(code == OPTION_QUIET ? &update.is_quiet : &renewal->is_dry_run) = true;
        else
            *(code == OPTION_LISTS     ? &named
              : code == OPTION_EXPLAIN ? &explained
                                       : &directory) = optarg;
    }
    operands(arguments, 0, 0, "only options; the lists go in " LISTS_DIR);

    char *lists = format_string("%s", named);
    for (size_t size = strlen(lists); size > 1 && lists[size - 1] == '/';)
        lists[--size] = '\0';

    bool ok = read_lasting_options(arguments, lists, &renewal->options, error);
    bool changes = !explained && !renewal->is_dry_run;
    renewal->site.directory = lists;
    renewal->site.encoding = renewal->options.lists.encoding;
    renewal->directory = directory ? directory : changes ? default_output(STATE_DIR) : STATE_DIR;
    if (ok && changes && !directory && strcmp(lists, LISTS_DIR) != 0 &&
        !is_same_file(lists, LISTS_DIR))
        note("warning: without -o, these lists replace the live filters in " STATE_DIR
             "; \"bloompw update\" alone makes those of " LISTS_DIR " again");
    ok = ok && (explained ? explain(explained, lists, renewal->options, error)
                          : renew_and_report(&update, !directory, error));
    site_free(&renewal->site);
    free(lists);
    return ok ? EXIT_YES : EXIT_ERROR;
}

static const struct option long_options[] = {
    WITH_VALUE("lists", OPTION_LISTS),
    WITH_VALUE("output", 'o'),
    WITH_VALUE("explain", OPTION_EXPLAIN),
    FLAG("dry-run", OPTION_DRY_RUN),
    FLAG("quiet", OPTION_QUIET),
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
        "  --dry-run            only say which filters would be made or removed\n"
        "  --explain LIST       only print the entries that this list gives\n"
        "  --quiet              print only errors, and warnings about lists that changed\n"
        "  --encoding NAME      of the lists that are not UTF-8, UTF-16 or Windows-1252\n"
        "  --fp-rate P          the rate of false hits (default 1e-6)\n" COMPACT_HELP SPILL_HELP
            SPEED_HELP "\nExample:\n  sudo cp our-words.txt " LISTS_DIR " && sudo bloompw update\n",
    .short_options = "o:",
    .long_options = long_options,
    .run = run,
};
