/* SPDX-License-Identifier: BSD-3-Clause */
/* A rule's control field: what libpam does after each result of its module. */
#ifndef BLOOMPW_PAMSTACK_CONTROL_H
#define BLOOMPW_PAMSTACK_CONTROL_H

#include <security/_pam_types.h>
#include <stdbool.h>

enum { RESULTS = 32 };

/* A positive action skips that many rules. */
enum {
    ACTION_IGNORE = 0,
    ACTION_OK = -1,
    ACTION_DONE = -2,
    ACTION_BAD = -3,
    ACTION_DIE = -4,
    ACTION_RESET = -5,
};

struct control {
    int after[RESULTS];
};

/* False if libpam would reject the field, and then every action is "bad", as it is there. */
bool control_parse(const char *field, struct control *control);

/* The result that a control field calls `name`, or -1. */
int result_named(const char *name);

#endif
