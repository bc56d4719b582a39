/* SPDX-License-Identifier: BSD-3-Clause */
#include "cli/describe.h"
#include "cli/notices.h"
#include "cli/options_file.h"
#include "lists/input/filenames.h"
#include "lists/passwords.h"
#include "paths.h"
#include "site/inventory.h"
#include "site/run.h"
#include "site/stage.h"
#include "util/memory.h"
#include "util/system.h"

#include <errno.h>
#include <unistd.h>

struct update {
    struct update_setup setup;
    bool is_dry_run, is_quiet;
    bool is_live; /* the filters are those that the module reads */

    struct error obstacle; /* why it can only look, though it is no dry run */
    size_t failures, changes;
};

/* The directory's own NAME.options, beside it, in place of what the command line gave. */
static bool take_lasting_options(const char *lists, char text[OPTIONS_BYTES_MAX],
                                 struct job_options *job, struct error *error)
{
    char *path AUTO_FREE = format_string("%s" OPTIONS_SUFFIX, lists);
    const struct job_options given = *job;

    *job = default_options();
    if (!is_absent(path) && !read_lasting_options(path, text, job, error))
        return false;
    if (given.sizing.compact > job->sizing.compact ||
        (given.sizing.rate > 0 && job->sizing.rate == 0) ||
        (given.lists.encoding && !job->lists.encoding))
        note("these options hold for this run alone; to make them last, put them in %s", path);
    return true;
}

/* A list's entries are shown only to a person, and not to cron's mail. */
static void hear(void *context, const struct notice *notice)
{
    const struct update *update = context;

    if (notice->kind != NOTICE_LIST_BEGINS || isatty(STDOUT_FILENO) || isatty(STDERR_FILENO))
        print_notice(notice, update->is_quiet ? SHOW_WARNINGS : SHOW_ALL);
}

static void announce(void *context, const char *path, const struct header *header)
{
    struct update *update = context;

    update->changes++;
    if (update->obstacle.text[0] || update->is_quiet)
        return;
    if (update->is_dry_run) {
        print_line("would %s %s", header ? "make" : "remove", path);
        return;
    }
    if (header)
        announce_filter(path, header);
    print_line("%s %s", header ? "made" : "removed", path);
}

static void finish(struct update *update, const struct plan *plan)
{
    if (plan->count > 0 && update->is_live && !update->obstacle.text[0] && !module_reads(STATE_DIR))
        note("warning: the configuration's \"filter\" lines leave out " STATE_DIR
             ", so the module will not use these filters");
    update->failures = plan->site.failures.count;
}

static bool plan_and_carry_out(struct update *update, struct error *error)
{
    const uint64_t stamp = stamp_of(update->setup.lists);
    struct plan plan AUTO(plan_free) = {.count = 0};

    discard_staged(update->setup.filters);
    if (!plan_make(&plan, &update->setup, error))
        return false;
    if (plan.blind_spot.text[0])
        return fail(error, "%s", plan.blind_spot.text);
    if ((update->is_live && !check_same_lists(&plan, error)) ||
        !carry_out(&plan, stamp, &(struct publisher){.announce = announce, .context = update},
                   error))
        return false;
    finish(update, &plan);
    return true;
}

static bool plan_and_show(struct update *update, struct error *error)
{
    struct plan plan AUTO(plan_free) = {.count = 0};

    if (!plan_make(&plan, &update->setup, error) ||
        (update->is_live && !update->is_dry_run && !check_same_lists(&plan, error)))
        return false;
    show_plan(&plan, &(struct publisher){.announce = announce, .context = update});
    finish(update, &plan);
    return true;
}

/* Whoever may not write can still learn that there is nothing to do. */
static bool look_in_silence(struct update *update, struct error *error)
{
    const char *directory = update->setup.filters;
    bool needs_root =
        geteuid() != 0 && access(directory, W_OK) != 0 && (errno == EACCES || update->is_live);
    struct error cause = {.text = ""};

    update->setup.options.lists.listener = (struct listener){.hear = NULL};
    if (plan_and_show(update, &cause) && update->failures == 0 && update->changes == 0)
        return true;
    if (needs_root)
        return fail(error, "%s: you may not write here; use sudo", directory);
    return fail(error, "%s", cause.text[0] ? cause.text : update->obstacle.text);
}

/* Runs take turns. The lock's file stays, so that a run with nothing to do changes nothing. */
static bool run_alone(struct update *update, struct error *error)
{
    char *path AUTO_FREE = format_string("%s/update", update->setup.filters);
    struct output lock;
    bool ok;

    if (output_open(&lock, path, update->setup.options.lists.listener, &update->obstacle))
        ok = output_lock(&lock, error) && plan_and_carry_out(update, error);
    else
        ok = look_in_silence(update, error);
    if (lock.lock_fd >= 0)
        close(lock.lock_fd);
    lock.lock_fd = -1;
    output_close(&lock);
    return ok;
}

static bool run_and_report(struct update *update, struct error *error)
{
    update->setup.options.lists.listener =
        (struct listener){.hear = hear, .context = update, .wants_progress = !update->is_quiet};
    if (!(update->is_dry_run ? plan_and_show(update, error) : run_alone(update, error)))
        return false;
    if (update->failures > 0)
        return fail(error,
                    "%s could not be used; the filters %shave all the other lists, and all that "
                    "they had before",
                    COUNTED(update->failures, "file"), update->is_dry_run ? "would " : "");
    if (update->changes == 0 && !update->is_quiet)
        puts("unchanged");
    return true;
}

static bool print_entry(void *context, size_t list, struct span entry)
{
    (void)context, (void)list;
    print_line("%.*s", (int)entry.size, entry.bytes);
    return true;
}

/* A bare name may be that of a list in the directory. */
static bool explain(const char *name, const char *lists, struct job_options options,
                    struct error *error)
{
    char *path AUTO_FREE = is_absent(name) && !strchr(name, '/')
                               ? format_string("%s/%s", lists, name)
                               : format_string("%s", name);
    char *own AUTO_FREE = format_string("%s" OPTIONS_SUFFIX, path);
    char text[OPTIONS_BYTES_MAX];
    struct sample sample = {.entries = ""};

    if (!is_absent(own) && !read_list_options(own, text, &options, error))
        return false;

    struct list_options reading = site_options(options.lists), heading = reading;

    if (is_absent(own) && input_size(path, false) > 0)
        take_sample(path, reading, &sample, &(struct error){.text = ""});
    reading.passes_over_members = true;
    heading.takes_only_headings = true;
    return (!sample.has_heading_words || read_passwords(path, heading, print_entry, error)) &&
           read_passwords(path, reading, print_entry, error);
}

static bool run(const struct arguments *arguments, struct error *error)
{
    struct update update = {
        .setup = {.options = default_options(), .read_list_options = read_list_options}};
    struct update_setup *setup = &update.setup;
    const char *named = LISTS_DIR, *explained = NULL;
    const struct cli_option options[] = {{"lists", .text = &named},
                                         {"output", 'o', .text = &setup->filters},
                                         {"explain", .text = &explained},
                                         {"dry-run", .flag = &update.is_dry_run},
                                         {"quiet", .flag = &update.is_quiet},
                                         LASTING_OPTIONS(setup->options),
                                         END_OF_OPTIONS};
    char lasting[OPTIONS_BYTES_MAX];

    read_options(arguments, options);
    operands(arguments, 0, 0, "only options; the lists go in " LISTS_DIR);

    char *lists AUTO_FREE = format_string("%s", named);

    for (size_t size = strlen(lists); size > 1 && lists[size - 1] == '/';)
        lists[--size] = '\0';
    if (!take_lasting_options(lists, lasting, &setup->options, error))
        return false;
    read_job_options(arguments, options, &setup->options);
    if (explained)
        return explain(explained, lists, setup->options, error);

    setup->lists = lists;
    update.is_live = !setup->filters;
    if (update.is_live)
        setup->filters = update.is_dry_run ? STATE_DIR : default_output(STATE_DIR);

    struct string_list names AUTO(list_clear) = names_in_settings(setup->filters);

    setup->names_in_settings = &names;
    return run_and_report(&update, error);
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
        "  --encoding NAME      of the lists, if it is a legacy one that is guessed wrong\n"
        "  --fp-rate P          the rate of false hits (default 1e-6)\n" COMPACT_HELP SPILL_HELP
            SPEED_HELP "\nExample:\n  sudo cp our-words.txt " LISTS_DIR " && sudo bloompw update\n",
    .run = run,
};
