/* SPDX-License-Identifier: BSD-3-Clause */
/* What a command is, and how it reads its command line. */
#ifndef BLOOMPW_CLI_COMMAND_H
#define BLOOMPW_CLI_COMMAND_H

#include "policy/stringlist.h"
#include "util/report.h"

#include <stdint.h>

/* As grep's. */
enum { EXIT_YES = 0, EXIT_NO = 1, EXIT_ERROR = 2 };

struct arguments {
    const struct command *command;
    int argc;
    char **argv;
};

struct command {
    const char *name;
    const char *summary; /* NULL for one that is not meant for users */
    const char *help;    /* usage, options and an example */
    /* Answers yes or no. With an error, the caller prints that, and the answer does not count. */
    bool (*run)(const struct arguments *arguments, struct error *error);
};

extern const struct command build_command, add_command, query_command, check_command,
    suggest_command, info_command, verify_command, plan_command, fetch_command, doctor_command,
    audit_command, report_command, guesses_command, update_command, config_command,
    installer_command;

/* Its help, and the name of its manual page. False if that cannot be written. */
bool print_help(const struct command *command);

/* An option, and the variable that gets its value. A table of them ends with END_OF_OPTIONS. */
struct cli_option {
    const char *name;
    char letter;
    /* One of these is set. A number may be written as 1,000,000 or 1e6 or 1M. */
    bool *flag;
    const char **text;
    struct string_list *list;
    uint64_t *number, *bytes;
    unsigned *count;
    void (*take)(void *target, struct error *error); /* reads `optarg` */
    void *target;
    uint64_t least, most;
};

#define END_OF_OPTIONS                                                                             \
    {                                                                                              \
        .name = NULL                                                                               \
    }

/* Returns whether --help is asked for. It stops at that, or at a mistake. */
bool parse_options(int argc, char **argv, const struct cli_option *table, struct error *error);

/* The same for the command line, where --help and mistakes end the program. */
void read_options(const struct arguments *arguments, const struct cli_option *table);

/* What follows the options, ending with NULL. */
char **operands(const struct arguments *arguments, int least, int most, const char *what);

_Noreturn void usage_error(const struct arguments *arguments, const char *text);

/* For a command whose results name weak accounts: closes the files of its output to others. */
void keep_results_private(void);

/* For a directory that stands for /etc/pam.d. */
void take_confdir(void *path, struct error *error);

#endif
