/* SPDX-License-Identifier: BSD-3-Clause */
/* `check --explain`: a split in words. */
#ifndef BLOOMPW_CLI_EXPLAIN_H
#define BLOOMPW_CLI_EXPLAIN_H

#include "guess/split.h"
#include "policy/verdict.h"
#include "util/json.h"

/* It holds the password; the owner wipes it. */
struct explanation {
    struct glyphs password;
    struct split split;
    struct piece pieces[GLYPHS_MAX];
};

/* A question's `explain` callback. The context is an explanation. */
void explanation_keep(void *context, const struct glyphs *password, const struct split *split);

/* Adds the member "pieces" to an object. */
void explanation_print_json(const struct explanation *explanation, struct json *json);

/* Prints indented lines on stdout. */
void explanation_print(const struct explanation *explanation, const struct settings *settings,
                       const struct verdict *verdict);

#endif
