/* SPDX-License-Identifier: BSD-3-Clause */
/* Passwords from standard input, through buffers that are wiped. */
#ifndef BLOOMPW_CLI_PROMPT_H
#define BLOOMPW_CLI_PROMPT_H

#include "filter/text.h"
#include "util/report.h"

/* Zero it to start, and wipe it afterwards. */
struct prompt {
    char password[PASSWORD_MAX + 5]; /* terminated; cut short, though still too long, if need be */
    char buffer[4096];
    size_t next, filled;
    bool ended, after_cr, is_terminal;
};

/*
 * Reads the next line. On a terminal it asks without echo, and an empty line is the end. False at
 * the end, or with an error. Results are flushed before it waits, so another program can talk to
 * it.
 */
bool prompt_next(struct prompt *prompt, struct error *error);

#endif
