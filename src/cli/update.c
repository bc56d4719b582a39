/* SPDX-License-Identifier: BSD-3-Clause */
#include "cli/describe.h"
#include "cli/job_options.h"
#include "lists/input/filenames.h"
#include "paths.h"
#include "site/renew.h"
#include "util/system.h"

#include <errno.h>
#include <unistd.h>

#define LASTING_OPTIONS(job)                                                                       \
    ENCODING_OPTION(job), RATE_OPTIONS(job), SPILL_OPTIONS(job), SPEED_OPTIONS(job)

static bool read_options_of_list(const char *path, struct job_options *job, struct error *error)
{
    const struct cli_option options[] = {{"case-sensitive", .flag = &job->lists.case_sensitive},
                                         LIST_OPTIONS(*job),
                                         SIZING_OPTIONS(*job),
                                         END_OF_OPTIONS};
    static char text[OPTIONS_BYTES_MAX];

    return read_options_file(path, options, text, job, error);
}

/* The directory's own NAME.options, beside it, in place of what the command line gave. */
static bool read_lasting_options(const char *lists, struct job_options *job, struct error *error)
{
    const struct cli_option options[] = {LASTING_OPTIONS(*job), END_OF_OPTIONS};
    static char text[OPTIONS_BYTES_MAX];
    char *path AUTO_FREE = format_string("%s" OPTIONS_SUFFIX, lists);
    const struct job_options given = *job;

    *job = default_options();
    if (!is_absent(path) && !read_options_file(path, options, text, job, error))
        return false;
    if (given.sizing.compact > job->sizing.compact ||
        (given.sizing.rate > 0 && job->sizing.rate == 0) ||
        (given.lists.encoding && !job->lists.encoding))
        note("these options hold for this run alone; to make them last, put them in %s", path);
    return true;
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

    char *path AUTO_FREE = format_string("%s/update", renewal->directory);
    struct output lock;
    bool ok = !output_open(&lock, path, &(struct error){.text = ""}) || output_lock(&lock, error);

    ok = ok && renew_filters(renewal, error);
    if (lock.lock_fd >= 0)
        close(lock.lock_fd);
    lock.lock_fd = -1;
    output_close(&lock);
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
        return fail(error, "%s could not be used; the filters %shave all the other lists",
                    COUNTED(failures, "file"), renewal->is_dry_run ? "would " : "");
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
    char *path AUTO_FREE = is_absent(name) && !strchr(name, '/')
                               ? format_string("%s/%s", lists, name)
                               : format_string("%s", name);
    char *own AUTO_FREE = format_string("%s" OPTIONS_SUFFIX, path);
    bool ok = is_absent(own) || read_options_of_list(own, &options, error);

    options.lists.on_password = print_entry;
    options.lists.on_unreadable = print_cause;
    return ok && read_one_list(path, site_options(options.lists), NULL, error);
}

static bool run(const struct arguments *arguments, struct error *error)
{
    struct update update = {.renewal = {.site = {.tell = tell, .context = &update},
                                        .options = default_options(),
                                        .read_options = read_options_of_list,
                                        .announce = announce}};
    struct renewal *renewal = &update.renewal;
    const char *named = LISTS_DIR, *directory = NULL, *explained = NULL;
    const struct cli_option options[] = {{"lists", .text = &named},
                                         {"output", 'o', .text = &directory},
                                         {"explain", .text = &explained},
                                         {"dry-run", .flag = &renewal->is_dry_run},
                                         {"quiet", .flag = &update.is_quiet},
                                         LASTING_OPTIONS(renewal->options),
                                         END_OF_OPTIONS};

    read_options(arguments, options, NULL);
    operands(arguments, 0, 0, "only options; the lists go in " LISTS_DIR);

    char *lists AUTO_FREE = format_string("%s", named);
    for (size_t size = strlen(lists); size > 1 && lists[size - 1] == '/';)
        lists[--size] = '\0';

    if (!read_lasting_options(lists, &renewal->options, error))
        return false;
    read_options(arguments, options, &renewal->options);
    if (explained)
        return explain(explained, lists, renewal->options, error);
    renewal->site.directory = lists;
    renewal->site.encoding = renewal->options.lists.encoding;
    renewal->directory = directory             ? directory
                         : renewal->is_dry_run ? STATE_DIR
                                               : default_output(STATE_DIR);
    if (!renewal->is_dry_run && !directory && strcmp(lists, LISTS_DIR) != 0 &&
        !is_same_file(lists, LISTS_DIR))
        note("warning: without -o, these lists replace the live filters in " STATE_DIR
             "; \"bloompw update\" alone makes those of " LISTS_DIR " again");
    renew_and_report(&update, !directory, error);
    site_free(&renewal->site);
    return true;
}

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
    .run = run,
};
