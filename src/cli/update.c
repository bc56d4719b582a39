/* SPDX-License-Identifier: BSD-3-Clause */
#include "builder/filterfile.h"
#include "builder/survey.h"
#include "cli/describe.h"
#include "cli/options.h"
#include "paths.h"
#include "policy/conffile.h"
#include "site/lists.h"

#include <stdlib.h>
#include <sys/stat.h>
#include <unistd.h>

/* A larger filter is taken to be whole, so that a run with nothing to do stays quick. */
#define SURVEYED_BYTES_MAX (256 * MIB)

enum { OPTION_LISTS = OPTION_OWN, OPTION_CASE_SENSITIVE };
enum { OPTIONS_BYTES_MAX = 4096, WORDS_MAX = 64 };

static const struct option list_options[] = {
    FLAG("case-sensitive", OPTION_CASE_SENSITIVE),
    LIST_OPTIONS,
    SIZING_OPTIONS,
    LAST_OPTIONS,
};

/* The options keep pointing into `text`. A mistake ends the program, as on the command line. */
static bool read_options_file(const char *path, char text[OPTIONS_BYTES_MAX],
                              struct job_options *options, struct error *error)
{
    static char name[] = "update";
    struct command command = update_command;
    char *words[WORDS_MAX + 1] = {name};
    struct arguments arguments = {.command = &command, .argc = 1, .argv = words, .file = path};
    FILE *file = fopen(path, "re");

    if (!file)
        return fail_errno(error, "%s", path);

    size_t size = fread(text, 1, OPTIONS_BYTES_MAX - 1, file);
    bool whole = feof(file) && !memchr(text, '\0', size);
    fclose(file);
    text[size] = '\0';
    for (char *line; (line = conffile_next_line(&text));)
        for (char *word; (word = strsep(&line, " \t")) && (whole &= arguments.argc < WORDS_MAX);)
            if (word[0])
                words[arguments.argc++] = word;
    if (!whole)
        return fail(error, "%s: is not a few options in UTF-8", path);
    command.short_options = "";
    command.long_options = list_options;
    optind = 0;
    while (next_option(&arguments, options) != -1)
        options->lists.case_sensitive = true;
    operands(&arguments, 0, 0, "only options in this file, such as --column 2");
    return true;
}

static uint64_t digest_of_options(const struct job_options *options)
{
    char *text = format_string(
        "%a %d %s", options->sizing.rate > 0 ? options->sizing.rate : DEFAULT_RATE,
        options->sizing.compact, options->lists.encoding ? options->lists.encoding : "");
    uint64_t digest = checksum_continue(0, (const uint8_t *)text, strlen(text));

    free(text);
    return digest;
}

static bool is_whole(const char *path)
{
    struct error unused = {.text = ""};
    struct filter filter;
    struct fill fill;

    if (!open_filter(&filter, path, &unused))
        return false;

    bool whole = file_bytes(&filter.header.geometry) > SURVEYED_BYTES_MAX ||
                 survey_filter(&filter, &fill, &unused);
    filter_close(&filter);
    return whole;
}

static bool renew(const struct site_filter *filter, const char *path, struct job_options options,
                  bool *changed, struct error *error)
{
    char text[OPTIONS_BYTES_MAX];
    struct header header;
    bool exists = read_header(path, &header);

    options.path = path;
    options.sources = site_sources(filter->digest, digest_of_options(&options));
    if (exists && header.sources == 0)
        return fail(
            error, "%s: is in the way, and \"update\" did not make it; give it another name", path);
    if (exists && header.sources == options.sources && is_whole(path))
        return true;
    if (filter->options_file && !read_options_file(filter->options_file, text, &options, error))
        return false;

    char **inputs = allocate(filter->inputs.count + 1, sizeof *inputs);
    options.inputs = memcpy(inputs, filter->inputs.items, filter->inputs.count * sizeof *inputs);
    bool ok = build_filter(&options, &header, error);
    free(inputs);
    if (ok) {
        announce_filter(path, &header);
        printf("made %s\n", path);
        *changed = true;
    }
    return ok;
}

static bool remove_orphans(const struct site_filter *first, const char *directory, bool *changed,
                           struct error *error)
{
    struct string_list orphans = {.count = 0};
    bool ok = true;

    site_orphans(first, directory, &orphans);
    for (size_t i = 0; ok && i < orphans.count; i++) {
        ok = unlink(orphans.items[i]) == 0 ||
             fail_errno(error, "%s: cannot remove", orphans.items[i]);
        if (ok)
            printf("removed %s\n", orphans.items[i]);
        *changed = true;
    }
    list_clear(&orphans);
    return ok;
}

static int run(const struct arguments *arguments, struct error *error)
{
    struct job_options options = default_options();
    const char *lists = LISTS_DIR, *directory = NULL;
    struct site_filter *first;
    bool changed = false;

    for (int code; (code = next_option(arguments, &options)) != -1;)
        *(code == OPTION_LISTS ? &lists : &directory) = optarg;
    operands(arguments, 0, 0, "only options; the lists go in " LISTS_DIR);

    bool ok = site_read(&first, lists, options.lists.encoding, true, error);
    if (ok && first && !directory && !module_reads(default_output(STATE_DIR)))
        note("warning: the configuration's \"filter\" lines leave out " STATE_DIR
             ", so the module will not use these filters");
    directory = directory ? directory : STATE_DIR;
    for (const struct site_filter *filter = first; ok && filter; filter = filter->next) {
        char *path = format_string("%s/%s", directory, filter->name);

        ok = renew(filter, path, options, &changed, error);
        free(path);
    }
    /* Last, so that a list which has moved to another filter is never without one. */
    ok = ok && remove_orphans(first, directory, &changed, error);
    site_free(first);
    if (ok && !changed)
        puts("unchanged");
    return ok ? EXIT_YES : EXIT_ERROR;
}

static const struct option long_options[] = {
    WITH_VALUE("lists", OPTION_LISTS),
    WITH_VALUE("output", 'o'),
    WITH_VALUE("encoding", OPTION_ENCODING),
    WITH_VALUE("fp-rate", OPTION_FP_RATE),
    FLAG("compact", OPTION_COMPACT),
    SPILL_OPTIONS,
    SPEED_OPTIONS,
    LAST_OPTIONS,
};

const struct command update_command = {
    .name = "update",
    .summary = "make the site's filters from its directory of lists",
    .help =
        "Usage: bloompw update [OPTION]...\n"
        "Make filters of all the lists, and remove those that no list backs any more.\n"
        "Print \"unchanged\", and write nothing, if there is nothing to do.\n"
        "A list that needs options has them beside it, in NAME.options.\n\n"
        "  --lists DIR          default: " LISTS_DIR "\n"
        "  -o, --output DIR     default: " STATE_DIR "\n"
        "  --encoding NAME      of the lists that are not UTF-8, UTF-16 or Windows-1252\n"
        "  --fp-rate P          the rate of false hits (default 1e-6)\n" COMPACT_HELP SPILL_HELP
            SPEED_HELP "\nExample:\n  sudo cp our-words.txt " LISTS_DIR " && sudo bloompw update\n",
    .short_options = "o:",
    .long_options = long_options,
    .run = run,
};
