/* SPDX-License-Identifier: BSD-3-Clause */
#include "cli/optionsfile.h"

#include "policy/conffile.h"
#include "util/child.h"

#include <stdlib.h>

enum { WORDS_MAX = 64 };

struct parsing {
    struct arguments arguments;
    struct job_options *options;
};

/* A quote counts at the start of a word or a value, if it is closed. */
static char *next_argument(char **rest)
{
    char *word = *rest + strspn(*rest, " \t"), *at = word, *out = word;

    if (*word == '\0')
        return NULL;
    while (*at && !ascii_is_space(*at)) {
        bool may_quote = (*at == '"' || *at == '\'') && (at == word || out[-1] == '=');
        char *closing = may_quote ? strchr(at + 1, *at) : NULL;
        size_t size = closing ? (size_t)(closing - at - 1) : 1;

        memmove(out, closing ? at + 1 : at, size);
        out += size;
        at = closing ? closing + 1 : at + 1;
    }
    *rest = at + (*at != '\0');
    *out = '\0';
    return word;
}

static bool parse(const void *context)
{
    const struct parsing *parsing = context;

    optind = 0;
    while (next_option(&parsing->arguments, parsing->options) != -1)
        parsing->options->lists.case_sensitive = true;
    operands(&parsing->arguments, 0, 0,
             "only options in this file, such as --column 2; put a name with spaces in quotes");
    return true;
}

/* A mistake ends the process, as on the command line. So a child goes first. */
static bool try_parsing(const struct parsing *parsing, struct error *error)
{
    bool succeeded;
    char *said = run_in_child(parse, parsing, NULL, &succeeded);
    const char *cause = strstr(said, parsing->arguments.file);

    if (!succeeded && cause)
        error_set(error, "%.*s", (int)strcspn(cause, "\n"), cause);
    else if (!succeeded || strstr(said, "Usage:"))
        error_set(error, "%s: is not a few options", parsing->arguments.file);
    free(said);
    return !error->text[0];
}

bool read_options_file(const char *path, const struct option *allowed, char text[OPTIONS_BYTES_MAX],
                       struct job_options *options, struct error *error)
{
    static char name[] = "update";
    struct command command = update_command;
    char *words[WORDS_MAX + 1] = {name};
    struct parsing parsing = {
        .arguments = {.command = &command, .argc = 1, .argv = words, .file = path},
        .options = options};
    FILE *file = fopen(path, "re");

    if (!file)
        return fail_errno(error, "%s", path);

    size_t size = fread(text, 1, OPTIONS_BYTES_MAX - 1, file);
    bool whole = feof(file) && !memchr(text, '\0', size);
    fclose(file);
    text[size] = '\0';
    for (char *line; (line = conffile_next_line(&text));)
        for (char *word;
             (word = next_argument(&line)) && (whole &= parsing.arguments.argc < WORDS_MAX);)
            words[parsing.arguments.argc++] = word;
    if (!whole)
        return fail(error, "%s: is not a few options in UTF-8", path);
    command.short_options = "";
    command.long_options = allowed;
    return try_parsing(&parsing, error) && parse(&parsing);
}
