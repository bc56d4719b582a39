/* SPDX-License-Identifier: BSD-3-Clause */
/* Reading the command line, and the groups of options that several commands take. */
#ifndef BLOOMPW_CLI_OPTIONS_H
#define BLOOMPW_CLI_OPTIONS_H

#include "builder/job.h"
#include "cli/command.h"

enum {
    OPTION_FORMAT = 256,
    OPTION_ENCODING,
    OPTION_COLUMN,
    OPTION_COUNT_COLUMN,
    OPTION_SEPARATOR,
    OPTION_NO_QUOTES,
    OPTION_MIN_COUNT,
    OPTION_FP_RATE,
    OPTION_SIZE,
    OPTION_TABLES,
    OPTION_TABLE_BITS,
    OPTION_CAPACITY,
    OPTION_COMPACT,
    OPTION_MEMORY,
    OPTION_TEMP_DIR,
    OPTION_THREADS,
    OPTION_PORTABLE,
    OPTION_OWN, /* a command numbers its own options from here */
};

#define ENTRIES_MAX UINT64_C(1000000000000000)

/* clang-format off */
#define WITH_VALUE(name, code) {name, required_argument, NULL, code}
#define FLAG(name, code) {name, no_argument, NULL, code}
#define LAST_OPTIONS FLAG("help", 'h'), {NULL, 0, NULL, 0}
/* clang-format on */

#define LIST_OPTIONS                                                                               \
    WITH_VALUE("format", OPTION_FORMAT), WITH_VALUE("encoding", OPTION_ENCODING),                  \
        WITH_VALUE("column", OPTION_COLUMN), WITH_VALUE("count-column", OPTION_COUNT_COLUMN),      \
        WITH_VALUE("separator", OPTION_SEPARATOR), FLAG("no-quotes", OPTION_NO_QUOTES),            \
        WITH_VALUE("min-count", OPTION_MIN_COUNT)
#define LIST_HELP                                                                                  \
    "  --format FORM        auto, plain, count-first, count-last, dictionary, sha1\n"              \
    "                       or ntlm\n"                                                             \
    "  --encoding NAME      of the lists that are not UTF-8, UTF-16 or Windows-1252\n"             \
    "  --column NAME|N      read a table, with the passwords in this column;\n"                    \
    "                       N- is the rest of the line, and \"last\" its last field\n"             \
    "  --count-column NAME|N  and their counts in this one\n"                                      \
    "  --separator C        what stands between the columns: a character, or \"blank\"\n"          \
    "  --no-quotes          quotes in a table are ordinary characters\n"                           \
    "  --min-count N        keep only entries with a count of N or more\n"

#define SIZING_OPTIONS                                                                             \
    WITH_VALUE("fp-rate", OPTION_FP_RATE), WITH_VALUE("size", OPTION_SIZE),                        \
        WITH_VALUE("tables", OPTION_TABLES), WITH_VALUE("table-bits", OPTION_TABLE_BITS),          \
        WITH_VALUE("capacity", OPTION_CAPACITY), FLAG("compact", OPTION_COMPACT)
#define COMPACT_HELP                                                                               \
    "  --compact            a file that is a quarter smaller, and cannot be added to\n"
#define SIZING_HELP                                                                                \
    "  --fp-rate P          the rate of false hits (default 1e-6)\n"                               \
    "  --size BYTES         or the file's size, such as 64M\n"                                     \
    "  --tables H --table-bits S  or a textbook filter of H tables of S bits\n"                    \
    "  --capacity N         leave room for N entries in all\n" COMPACT_HELP

#define SPEED_OPTIONS WITH_VALUE("threads", OPTION_THREADS), FLAG("portable", OPTION_PORTABLE)
#define SPEED_HELP                                                                                 \
    "  --threads N          default: one for each processor\n"                                     \
    "  --portable           do not use the hand-tuned code\n"

#define SPILL_OPTIONS WITH_VALUE("memory", OPTION_MEMORY), WITH_VALUE("temp-dir", OPTION_TEMP_DIR)
#define SPILL_HELP                                                                                 \
    "  --memory SIZE        use no more memory than this (default 512M)\n"                         \
    "  --temp-dir DIR       where the rest goes (default: beside the filter)\n"

/* The defaults of the shared options. */
struct job_options default_options(void);

/*
 * Returns the code of the next option that is the command's own, with its value in `optarg`, or -1
 * at the end. Shared options go into `*options`. A mistake gives -1, with an error.
 */
int read_option(const struct arguments *arguments, struct job_options *options,
                struct error *error);

/* The same for the command line, where --help and mistakes end the program. */
int next_option(const struct arguments *arguments, struct job_options *options);

/* The same for a command that takes none of the shared options. */
int next_flag(const struct arguments *arguments);

/* `optarg` as a directory that stands for /etc/pam.d. */
const char *confdir_option(const struct arguments *arguments);

_Noreturn void usage_error(const struct arguments *arguments, const char *format, ...)
    PRINTF_LIKE(2);

/* `optarg` as a whole number within the bounds. 1,000,000 and 1e6 and 1M are all understood. */
uint64_t number_option(const struct arguments *arguments, const char *name, uint64_t least,
                       uint64_t most);

/* What follows the options, ending with NULL. */
char **operands(const struct arguments *arguments, int least, int most, const char *what);

/* The path of a default filter, after creating its directory if that is missing. */
const char *default_output(const char *path);

/* For a command that has no output to keep an archive from a pipe beside. */
const char *default_temp_dir(void);

#endif
