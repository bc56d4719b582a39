/* SPDX-License-Identifier: BSD-3-Clause */
/* What a command is, and the exit codes that all of them use. */
#ifndef BLOOMPW_CLI_COMMAND_H
#define BLOOMPW_CLI_COMMAND_H

#include "util/report.h"

#include <getopt.h>

/* As grep's. */
enum { EXIT_YES = 0, EXIT_NO = 1, EXIT_ERROR = 2 };

struct arguments {
    const struct command *command;
    int argc;
    char **argv;
};

struct command {
    const char *name, *summary;
    const char *help; /* usage, options and an example */
    const char *short_options;
    const struct option *long_options;
    /* On EXIT_ERROR, the caller prints `error`. */
    int (*run)(const struct arguments *arguments, struct error *error);
};

extern const struct command build_command, add_command, query_command, check_command,
    suggest_command, info_command, verify_command, plan_command, fetch_command, doctor_command,
    audit_command, update_command, config_command;

#endif
