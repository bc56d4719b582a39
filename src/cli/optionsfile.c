/* SPDX-License-Identifier: BSD-3-Clause */
#include "cli/optionsfile.h"

#include "policy/conffile.h"
#include "util/units.h"

#include <stdlib.h>

enum { WORDS_MAX = 64 };

static bool parse(const struct arguments *arguments, const char *path, struct job_options *options,
                  struct error *error)
{
    struct error cause = {.text = ""};
    int code;

    optind = 0;
    while ((code = read_option(arguments, options, &cause)) == OPTION_OWN)
        options->lists.case_sensitive = true;
    if (cause.text[0])
        return fail(error, "%s: %s", path, cause.text);
    if (code != -1)
        return fail(error, "%s: is not a few options", path);
    return optind == arguments->argc ||
           fail(error,
                "%s: update takes only options in this file, such as --column 2; put a name with "
                "spaces in quotes",
                path);
}

bool read_options_file(const char *path, const struct option *allowed, char text[OPTIONS_BYTES_MAX],
                       struct job_options *options, struct error *error)
{
    static char name[] = "update";
    struct command command = update_command;
    char *words[WORDS_MAX + 1] = {name};
    struct arguments arguments = {.command = &command, .argc = 1, .argv = words};
    FILE *file = fopen(path, "re");

    if (!file)
        return fail_errno(error, "%s", path);

    size_t size = fread(text, 1, OPTIONS_BYTES_MAX - 1, file);
    bool whole = feof(file) && !memchr(text, '\0', size);
    fclose(file);
    text[size] = '\0';
    for (char *line; (line = conffile_next_line(&text));)
        for (char *word; (word = next_shell_word(&line)) && (whole &= arguments.argc < WORDS_MAX);)
            words[arguments.argc++] = word;
    if (!whole)
        return fail(error, "%s: is not a few options in UTF-8", path);
    command.short_options = "";
    command.long_options = allowed;
    return parse(&arguments, path, options, error);
}
