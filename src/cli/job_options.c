/* SPDX-License-Identifier: BSD-3-Clause */
#include "cli/job_options.h"

#include "cli/notices.h"
#include "lists/encoding/transcode.h"
#include "paths.h"

#include <stdlib.h>
#include <strings.h>
#include <unistd.h>

void take_rate(void *sizing, struct error *error)
{
    char *rest;
    double rate = strtod(optarg, &rest);

    rate = strcmp(rest, "%") == 0 ? rate / 100 : *rest ? 0 : rate;
    if (!(rate >= RATE_MIN && rate <= 0.5))
        error_set(error, "--fp-rate takes a share from 1e-15 to 0.5, not \"%s\"", optarg);
    ((struct sizing *)sizing)->rate = rate;
}

void take_format(void *lists, struct error *error)
{
    char names[256] = "";

    for (enum list_format format = FORMAT_AUTO; format < FORMATS; format++) {
        const char *name = list_formats[format].name;

        if (name && strcasecmp(optarg, name) == 0) {
            ((struct list_options *)lists)->format = format;
            return;
        }
        if (name)
            snprintf(names + strlen(names), sizeof names - strlen(names), "%s, ", name);
    }
    error_set(error, "--format takes one of %snot \"%s\"; for a table, use --column", names,
              optarg);
}

void take_encoding(void *lists, struct error *error)
{
    if (!optarg[0] || strchr(optarg, '/') || !encoding_is_known(optarg))
        error_set(error, "unknown encoding \"%s\"; \"iconv -l\" lists them", optarg);
    ((struct list_options *)lists)->encoding = optarg;
}

void take_separator(void *lists, struct error *error)
{
    const char *text = strcmp(optarg, "blank") == 0 ? " "
                       : strcmp(optarg, "tab") == 0 ? "\t"
                                                    : optarg;

    if (strlen(text) != 1 || (unsigned char)text[0] > '~' || strchr("\r\n\"", text[0]))
        error_set(error, "--separator takes one ASCII character, \"tab\" or \"blank\", not \"%s\"",
                  text);
    ((struct list_options *)lists)->separator = text[0];
}

struct job_options default_options(void)
{
    return (struct job_options){.lists.listener = notice_printer(SHOW_ALL),
                                .memory = MEMORY_DEFAULT,
                                .threads = available_threads()};
}

void check_job_options(struct job_options *options, struct error *error)
{
    const struct sizing *sizing = &options->sizing;
    const struct list_options *lists = &options->lists;

    if (!sizing->tables != !sizing->table_bits)
        error_set(error, "--tables and --table-bits go together");
    if ((sizing->rate > 0) + (sizing->size > 0) + (sizing->tables > 0) > 1)
        error_set(error, "choose one of --fp-rate, --size and --tables");
    if (sizing->compact && sizing->tables > 0)
        error_set(error, "--compact has no tables; size it with --fp-rate or --size");
    if (sizing->tables * sizing->table_bits / 8 >= BLOCK_BYTES_MAX - CHECKSUM_BYTES)
        error_set(error, "the tables must come to less than 1 GiB; use --size or --fp-rate");
    if (lists->column && !list_formats[lists->format].fits_a_column)
        error_set(error, "--column reads a table, and takes no --format but plain, sha1 or ntlm");
    if (!lists->column && (lists->count_column || lists->no_quotes || lists->separator))
        error_set(error, "--count-column, --separator and --no-quotes go with --column");
    if (options->memory < MEMORY_MIN) {
        note("--memory is raised to %s, the least that the tool needs", BYTES(MEMORY_MIN));
        options->memory = MEMORY_MIN;
    }
}

void read_job_options(const struct arguments *arguments, const struct cli_option *table,
                      struct job_options *job)
{
    struct error error = {.text = ""};

    read_options(arguments, table);
    check_job_options(job, &error);
    if (error.text[0])
        usage_error(arguments, error.text);
}

const char *default_output(const char *path)
{
    /* Any failure shows, with its cause, when the output is opened. */
    if (mkdir(STATE_DIR, 0755) == 0)
        chmod(STATE_DIR, 0755);
    return path;
}

const char *default_temp_dir(void)
{
    const char *chosen = getenv("TMPDIR");

    return chosen && chosen[0] ? chosen : USUAL_TEMP_DIR;
}
