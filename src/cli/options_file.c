/* SPDX-License-Identifier: BSD-3-Clause */
#include "cli/options_file.h"

#include "policy/conffile.h"
#include "util/memory.h"
#include "util/shell_words.h"

#include <unistd.h>

enum { WORDS_MAX = 64 };

static bool read_options_file(const char *path, const struct cli_option *table,
                              char text[OPTIONS_BYTES_MAX], struct job_options *job,
                              struct error *error)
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
    if (!whole || parse_options(count, words, table, &cause))
        return fail(error, "%s: is not a few options in UTF-8", path);
    if (optind < count)
        error_set(&cause, "update takes only options in this file, such as --column 2; put a name "
                          "with spaces in quotes");
    if (!cause.text[0])
        check_job_options(job, &cause);
    return !cause.text[0] || fail(error, "%s: %s", path, cause.text);
}

bool read_list_options(const char *path, char text[OPTIONS_BYTES_MAX], struct job_options *options,
                       struct error *error)
{
    const struct cli_option table[] = {{"case-sensitive", .flag = &options->lists.case_sensitive},
                                       LIST_OPTIONS(*options),
                                       SIZING_OPTIONS(*options),
                                       END_OF_OPTIONS};

    return read_options_file(path, table, text, options, error);
}

bool read_lasting_options(const char *path, char text[OPTIONS_BYTES_MAX],
                          struct job_options *options, struct error *error)
{
    const struct cli_option table[] = {LASTING_OPTIONS(*options), END_OF_OPTIONS};

    return read_options_file(path, table, text, options, error);
}
