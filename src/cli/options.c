/* SPDX-License-Identifier: BSD-3-Clause */
#include "cli/options.h"

#include "lists/encoding/transcode.h"
#include "paths.h"
#include "util/workers.h"

#include <errno.h>
#include <math.h>
#include <stdarg.h>
#include <stdlib.h>
#include <strings.h>
#include <sys/stat.h>

void usage_error(const struct arguments *arguments, const char *format, ...)
{
    char text[1024];
    va_list values;

    va_start(values, format);
    vsnprintf(text, sizeof text, format, values);
    va_end(values);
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

static uint64_t whole_number(struct error *error, const char *name, uint64_t least, uint64_t most)
{
    const char *rest;
    double value = parse_quantity(optarg, 1000, &rest);

    if (*rest || !(value >= (double)least && value <= (double)most) ||
        fabs(value - round(value)) > 1e-6)
        error_set(error, "--%s takes a whole number from %s to %s, not \"%s\"", name,
                  WITH_COMMAS(least), WITH_COMMAS(most), optarg);
    return error->text[0] ? least : (uint64_t)round(value);
}

static uint64_t bytes_option(struct error *error, const char *name, uint64_t least)
{
    const char *rest;
    double value = parse_quantity(optarg, 1024, &rest);

    if ((*rest && strcasecmp(rest, "B") != 0 && strcasecmp(rest, "iB") != 0) ||
        !(value >= (double)least && value <= (double)FILE_BYTES_MAX))
        error_set(error, "--%s takes a size of %s or more, such as 64M or 2G, not \"%s\"", name,
                  BYTES(least), optarg);
    return error->text[0] ? least : (uint64_t)value;
}

static double rate_option(struct error *error)
{
    char *rest;
    double rate = strtod(optarg, &rest);

    if (strcmp(rest, "%") == 0)
        rate /= 100;
    else if (*rest)
        rate = NAN;
    if (!(rate >= RATE_MIN && rate <= 0.5))
        error_set(error, "--fp-rate takes a share from 1e-15 to 0.5, not \"%s\"", optarg);
    return rate;
}

static enum list_format format_option(struct error *error)
{
    static const char *const names[] = {
        [FORMAT_AUTO] = "auto",
        [FORMAT_PLAIN] = "plain",
        [FORMAT_COUNT_FIRST] = "count-first",
        [FORMAT_COUNT_LAST] = "count-last",
        [FORMAT_SHA1] = "sha1",
        [FORMAT_NTLM] = "ntlm",
        [FORMAT_DICTIONARY] = "dictionary",
    };

    for (size_t i = 0; i < COUNT_OF(names); i++)
        if (names[i] && strcasecmp(optarg, names[i]) == 0)
            return (enum list_format)i;
    error_set(error,
              "--format takes auto, plain, count-first, count-last, dictionary, sha1 or ntlm, not "
              "\"%s\"; for a table, use --column",
              optarg);
    return FORMAT_AUTO;
}

static char separator_option(struct error *error)
{
    if (strcmp(optarg, "blank") == 0 || strcmp(optarg, "tab") == 0)
        return optarg[0] == 'b' ? ' ' : '\t';
    if (strlen(optarg) != 1 || (unsigned char)optarg[0] > '~' || strchr("\r\n\"", optarg[0]))
        error_set(error, "--separator takes one ASCII character, \"tab\" or \"blank\", not \"%s\"",
                  optarg);
    return optarg[0];
}

static bool take_list_option(struct error *error, int code, struct list_options *lists)
{
    switch (code) {
    case OPTION_FORMAT:
        lists->format = format_option(error);
        return true;
    case OPTION_ENCODING:
        if (!optarg[0] || strchr(optarg, '/') || !encoding_is_known(optarg))
            error_set(error, "unknown encoding \"%s\"; \"iconv -l\" lists them", optarg);
        lists->encoding = optarg;
        return true;
    case OPTION_COLUMN:
        lists->column = optarg;
        return true;
    case OPTION_COUNT_COLUMN:
        lists->count_column = optarg;
        return true;
    case OPTION_SEPARATOR:
        lists->separator = separator_option(error);
        return true;
    case OPTION_NO_QUOTES:
        return lists->no_quotes = true;
    case OPTION_MIN_COUNT:
        lists->min_count = whole_number(error, "min-count", 0, ENTRIES_MAX);
        return true;
    case OPTION_TEMP_DIR:
        lists->temp_dir = optarg;
        return true;
    case OPTION_PORTABLE:
        return lists->portable = true;
    default:
        return false;
    }
}

static bool take_size_option(struct error *error, int code, struct job_options *options)
{
    struct sizing *sizing = &options->sizing;

    if (code == OPTION_FP_RATE)
        sizing->rate = rate_option(error);
    else if (code == OPTION_SIZE)
        sizing->size = bytes_option(error, "size", UINT64_C(2) * PAGE_BYTES);
    else if (code == OPTION_TABLES)
        sizing->tables = whole_number(error, "tables", 1, TABLES_MAX);
    else if (code == OPTION_TABLE_BITS)
        sizing->table_bits = whole_number(error, "table-bits", 1, ENTRIES_MAX);
    else if (code == OPTION_CAPACITY)
        sizing->capacity = whole_number(error, "capacity", 1, ENTRIES_MAX);
    else if (code == OPTION_COMPACT)
        sizing->compact = true;
    else if (code == OPTION_MEMORY)
        options->memory = bytes_option(error, "memory", 1024);
    else if (code == OPTION_THREADS)
        options->threads = (unsigned)whole_number(error, "threads", 1, THREADS_MAX);
    else
        return false;
    return true;
}

static void check_together(struct error *error, struct job_options *options)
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

struct job_options default_options(void)
{
    return (struct job_options){.memory = MEMORY_DEFAULT, .threads = available_threads()};
}

int read_option(const struct arguments *arguments, struct job_options *options, struct error *error)
{
    const struct command *command = arguments->command;
    char letters[32];
    int code;

    snprintf(letters, sizeof letters, ":h%s", command->short_options);
    do {
        code = getopt_long(arguments->argc, arguments->argv, letters, command->long_options, NULL);
    } while ((take_list_option(error, code, &options->lists) ||
              take_size_option(error, code, options)) &&
             !error->text[0]);

    if (code == ':')
        error_set(error, "%s needs a value", arguments->argv[optind - 1]);
    if (code == '?' && optopt > 0 && optopt < OPTION_FORMAT)
        error_set(error, "unknown option -%c", optopt);
    if (code == '?')
        error_set(error, "unknown option %s", arguments->argv[optind - 1]);
    if (code == -1)
        check_together(error, options);
    return error->text[0] ? -1 : code;
}

int next_option(const struct arguments *arguments, struct job_options *options)
{
    struct error error = {.text = ""};
    int code = read_option(arguments, options, &error);

    if (error.text[0])
        usage_error(arguments, "%s", error.text);
    if (code == 'h')
        exit(fputs(arguments->command->help, stdout) < 0 || fflush(stdout) != 0 ? EXIT_ERROR
                                                                                : EXIT_YES);
    return code;
}

int next_flag(const struct arguments *arguments)
{
    return next_option(arguments, &(struct job_options){.memory = MEMORY_DEFAULT});
}

uint64_t number_option(const struct arguments *arguments, const char *name, uint64_t least,
                       uint64_t most)
{
    struct error error = {.text = ""};
    uint64_t value = whole_number(&error, name, least, most);

    if (error.text[0])
        usage_error(arguments, "%s", error.text);
    return value;
}

const char *confdir_option(const struct arguments *arguments)
{
    struct stat status;

    if (stat(optarg, &status) == 0 && !S_ISDIR(status.st_mode))
        usage_error(arguments,
                    "--confdir takes a directory that stands for /etc/pam.d, and %s is a file; "
                    "\"bloompw config --validate FILE\" tries a configuration file",
                    optarg);
    return optarg;
}

char **operands(const struct arguments *arguments, int least, int most, const char *what)
{
    int count = arguments->argc - optind;

    /* The surplus is not repeated: it may be a password. */
    if (count < least || count > most)
        usage_error(arguments, "%s takes %s", arguments->command->name, what);
    return arguments->argv + optind;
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
