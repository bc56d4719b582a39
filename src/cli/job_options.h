/* SPDX-License-Identifier: BSD-3-Clause */
/* The options of the commands that read lists or make filters. Each takes a job_options. */
#ifndef BLOOMPW_CLI_JOB_OPTIONS_H
#define BLOOMPW_CLI_JOB_OPTIONS_H

#include "builder/job.h"
#include "cli/command.h"
#include "lists/tuned/tuned.h"
#include "util/workers.h"

#define ENTRIES_MAX UINT64_C(1000000000000000)

/* clang-format off */
#define ENCODING_OPTION(job) {"encoding", .take = take_encoding, .target = &(job).lists}
#define MIN_COUNT_OPTION(variable) {"min-count", .number = &(variable), .most = ENTRIES_MAX}
#define THREADS_OPTION(job) {"threads", .count = &(job).threads, .least = 1, .most = THREADS_MAX}
#define SPEED_OPTIONS(job) THREADS_OPTION(job), {"portable", .flag = &portable_code_only}
#define RATE_OPTIONS(job) \
    {"fp-rate", .take = take_rate, .target = &(job).sizing}, \
    {"compact", .flag = &(job).sizing.compact}
#define SPILL_OPTIONS(job) \
    {"memory", .bytes = &(job).memory, .least = 1024}, \
    {"temp-dir", .text = &(job).lists.temp_dir}
#define LIST_OPTIONS(job) ENCODING_OPTION(job), MIN_COUNT_OPTION((job).lists.min_count), \
    {"format", .take = take_format, .target = &(job).lists}, \
    {"column", .text = &(job).lists.column}, \
    {"count-column", .text = &(job).lists.count_column}, \
    {"separator", .take = take_separator, .target = &(job).lists}, \
    {"no-quotes", .flag = &(job).lists.no_quotes}
#define SIZING_OPTIONS(job) RATE_OPTIONS(job), \
    {"size", .bytes = &(job).sizing.size, .least = UINT64_C(2) * PAGE_BYTES}, \
    {"tables", .number = &(job).sizing.tables, .least = 1, .most = TABLES_MAX}, \
    {"table-bits", .number = &(job).sizing.table_bits, .least = 1, .most = ENTRIES_MAX}, \
    {"capacity", .number = &(job).sizing.capacity, .least = 1, .most = ENTRIES_MAX}
/* clang-format on */

#define LIST_HELP                                                                                  \
    "  --format FORM        auto, plain, count-first, count-last, dictionary, sha1\n"              \
    "                       or ntlm\n"                                                             \
    "  --encoding NAME      of the lists, if it is a legacy one that is guessed wrong\n"           \
    "  --column NAME|N      read a table, with the passwords in this column;\n"                    \
    "                       N- is the rest of the line, and \"last\" its last field\n"             \
    "  --count-column NAME|N  and their counts in this one\n"                                      \
    "  --separator C        what stands between the columns: a character, or \"blank\"\n"          \
    "  --no-quotes          quotes in a table are ordinary characters\n"                           \
    "  --min-count N        keep only entries with a count of N or more\n"
#define COMPACT_HELP                                                                               \
    "  --compact            a file that is a quarter smaller, and cannot be added to\n"
#define SIZING_HELP                                                                                \
    "  --fp-rate P          the rate of false hits (default 1e-6)\n"                               \
    "  --size BYTES         or the file's size, such as 64M\n"                                     \
    "  --tables H --table-bits S  or a textbook filter of H tables of S bits\n"                    \
    "  --capacity N         leave room for N entries in all\n" COMPACT_HELP
#define SPEED_HELP                                                                                 \
    "  --threads N          default: one for each processor\n"                                     \
    "  --portable           do not use the hand-tuned code\n"
#define SPILL_HELP                                                                                 \
    "  --memory SIZE        use no more memory than this (default 512M)\n"                         \
    "  --temp-dir DIR       where the rest goes (default: beside the filter)\n"

void take_rate(void *sizing, struct error *error);
void take_format(void *lists, struct error *error);
void take_encoding(void *lists, struct error *error);
void take_separator(void *lists, struct error *error);

struct job_options default_options(void);

/* Fails for options that do not go together. */
void check_job_options(struct job_options *options, struct error *error);

/* read_options(), and then that check. */
void read_job_options(const struct arguments *arguments, const struct cli_option *table,
                      struct job_options *job);

/* The path of a default filter, after creating its directory if that is missing. */
const char *default_output(const char *path);

/* For a command that has no output to keep an archive from a pipe beside. */
const char *default_temp_dir(void);

#endif
