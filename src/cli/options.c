/* SPDX-License-Identifier: BSD-3-Clause */
#include "cli/command.h"
#include "filter/format.h"
#include "util/string_lists.h"
#include "util/system.h"
#include "util/units.h"

#include <getopt.h>
#include <math.h>
#include <stdlib.h>
#include <string.h>
#include <strings.h>
#include <sys/stat.h>
#include <unistd.h>

enum { OPTIONS_MAX = 32, FIRST_CODE = 256 };

void usage_error(const struct arguments *arguments, const char *text)
{
    note("%s", text);
    note("see \"bloompw %s --help\"", arguments->command->name);
    exit(EXIT_ERROR);
}

/* Commas count only between groups of three digits: "1,5" is somebody's one and a half. */
static double parse_quantity(const char *text, double unit, const char **rest)
{
    char digits[64];
    size_t used = 0;

    for (; used + 1 < sizeof digits && *text && strchr("0123456789.,eE+-", *text); text++)
        if (*text != ',' || used == 0 || strspn(text + 1, "0123456789") != 3 || digits[0] == '0')
            digits[used++] = *text;
    digits[used] = '\0';

    char *end;
    double value = strtod(digits, &end);
    const char *prefixes = "kmgt", *prefix = *text ? strchr(prefixes, ascii_lower(*text)) : NULL;
    *rest = text + (prefix != NULL);
    if (end == digits || *end != '\0')
        return NAN;
    return prefix ? value * pow(unit, (double)(prefix - prefixes + 1)) : value;
}

static uint64_t whole_number(const struct cli_option *option, struct error *error)
{
    const char *rest;
    double value = parse_quantity(optarg, 1000, &rest);

    if (*rest || !(value >= (double)option->least && value <= (double)option->most) ||
        fabs(value - round(value)) > 1e-6)
        error_set(error, "--%s takes a whole number from %s to %s, not \"%s\"", option->name,
                  WITH_COMMAS(option->least), WITH_COMMAS(option->most), optarg);
    return error->text[0] ? 0 : (uint64_t)round(value);
}

static uint64_t size_in_bytes(const struct cli_option *option, struct error *error)
{
    const char *rest;
    double value = parse_quantity(optarg, 1024, &rest);

    if ((*rest && strcasecmp(rest, "B") != 0 && strcasecmp(rest, "iB") != 0) ||
        !(value >= (double)option->least && value <= (double)FILE_BYTES_MAX))
        error_set(error, "--%s takes a size of %s or more, such as 64M or 2G, not \"%s\"",
                  option->name, BYTES(option->least), optarg);
    return error->text[0] ? 0 : (uint64_t)value;
}

static void assign(const struct cli_option *option, struct error *error)
{
    if (option->flag)
        *option->flag = true;
    else if (option->text)
        *option->text = optarg;
    else if (option->list)
        list_append(option->list, optarg);
    else if (option->number)
        *option->number = whole_number(option, error);
    else if (option->count)
        *option->count = (unsigned)whole_number(option, error);
    else if (option->bytes)
        *option->bytes = size_in_bytes(option, error);
    else
        option->take(option->target, error);
}

bool parse_options(int argc, char **argv, const struct cli_option *table, struct error *error)
{
    struct option longs[OPTIONS_MAX] = {{.name = "help", .val = 'h'}};
    char letters[2 * OPTIONS_MAX] = ":h", *end = letters + 2;
    int code = 0;

    for (int i = 0; table[i].name; i++) {
        longs[i + 1] = (struct option){.name = table[i].name,
                                       .has_arg = !table[i].flag,
                                       .val = table[i].letter ? table[i].letter : FIRST_CODE + i};
        if (table[i].letter)
            end += sprintf(end, "%c%s", table[i].letter, table[i].flag ? "" : ":");
    }
    for (optind = 0; !error->text[0] && code != 'h' && code != -1;) {
        code = getopt_long(argc, argv, letters, longs, NULL);
        for (int i = 0; table[i].name; i++)
            if (longs[i + 1].val == code)
                assign(&table[i], error);
        if (code == ':')
            error_set(error, "%s needs a value", argv[optind - 1]);
        if (code == '?' && optopt > 0 && optopt < FIRST_CODE)
            error_set(error, "unknown option -%c", optopt);
        if (code == '?')
            error_set(error, "unknown option %s", argv[optind - 1]);
    }
    return code == 'h';
}

bool print_help(const struct command *command)
{
    fputs(command->help, stdout);
    if (command->summary)
        printf("\nThe manual is bloompw-%s(8).\n", command->name);
    return fflush(stdout) == 0;
}

void read_options(const struct arguments *arguments, const struct cli_option *table)
{
    struct error error = {.text = ""};

    if (parse_options(arguments->argc, arguments->argv, table, &error))
        exit(!print_help(arguments->command) ? EXIT_ERROR : EXIT_YES);
    if (error.text[0])
        usage_error(arguments, error.text);
}

char **operands(const struct arguments *arguments, int least, int most, const char *what)
{
    int count = arguments->argc - optind;

    /* The surplus is not repeated: it may be a password. */
    if (count < least || count > most) {
        char *text AUTO_FREE = format_string("%s takes %s", arguments->command->name, what);

        usage_error(arguments, text);
    }
    return arguments->argv + optind;
}

void keep_results_private(void)
{
    close_to_others(STDERR_FILENO);
    if (!close_to_others(STDOUT_FILENO))
        note(
            "warning: others can read the file for the results, and its mode cannot be changed: %s",
            strerror(errno));
}

void take_confdir(void *path, struct error *error)
{
    struct stat status;

    if (stat(optarg, &status) == 0 && !S_ISDIR(status.st_mode))
        error_set(error,
                  "--confdir takes a directory that stands for /etc/pam.d, and %s is a file; "
                  "\"bloompw config --validate FILE\" tries a configuration file",
                  optarg);
    *(const char **)path = optarg;
}
