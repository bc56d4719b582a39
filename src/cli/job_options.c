/* SPDX-License-Identifier: BSD-3-Clause */
#include "cli/job_options.h"

#include "lists/encoding/transcode.h"
#include "paths.h"
#include "policy/conffile.h"

#include <stdlib.h>
#include <strings.h>
#include <unistd.h>

enum { WORDS_MAX = 64 };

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
    enum list_format format = FORMAT_AUTO;

    while (format < FORMAT_TABLE && strcasecmp(optarg, list_formats[format].name) != 0)
        format++;
    if (format == FORMAT_TABLE)
        error_set(
            error,
            "--format takes auto, plain, count-first, count-last, dictionary, sha1 or ntlm, not "
            "\"%s\"; for a table, use --column",
            optarg);
    ((struct list_options *)lists)->format = format;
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
    return (struct job_options){.memory = MEMORY_DEFAULT, .threads = available_threads()};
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
    if (lists->column && lists->format != FORMAT_AUTO && lists->format != FORMAT_PLAIN &&
        !is_hashed(lists->format))
        error_set(error, "--column reads a table, and takes no --format but plain, sha1 or ntlm");
    if (!lists->column && (lists->count_column || lists->no_quotes || lists->separator))
        error_set(error, "--count-column, --separator and --no-quotes go with --column");
    if (options->memory < MEMORY_MIN) {
        note("--memory is raised to %s, the least that the tool needs", BYTES(MEMORY_MIN));
        options->memory = MEMORY_MIN;
    }
}

bool read_options_file(const char *path, const struct cli_option *table,
                       char text[OPTIONS_BYTES_MAX], struct job_options *job, struct error *error)
{
    char *words[WORDS_MAX + 1] = {text};
    struct error cause = {.text = ""};
    FILE *file AUTO_CLOSE = fopen(path, "re");
    int count = 1;

    if (!file)
        return fail_errno(error, "%s", path);

    size_t size = fread(text, 1, OPTIONS_BYTES_MAX - 1, file);
    bool whole = feof(file) && !memchr(text, '\0', size);

    text[size] = '\0';
    for (char *line; (line = conffile_next_line(&text));)
        for (char *word; (word = next_shell_word(&line)) && (whole &= count < WORDS_MAX);)
            words[count++] = word;
    if (!whole || parse_options(count, words, table, job, &cause))
        return fail(error, "%s: is not a few options in UTF-8", path);
    if (optind < count)
        error_set(&cause, "update takes only options in this file, such as --column 2; put a name "
                          "with spaces in quotes");
    return !cause.text[0] || fail(error, "%s: %s", path, cause.text);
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

    return chosen && chosen[0] ? chosen : "/var/tmp";
}
