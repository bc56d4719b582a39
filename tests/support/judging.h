/* SPDX-License-Identifier: BSD-3-Clause */
/* Verdicts under settings that a test names, with a model and a filter of its own. */
#ifndef BLOOMPW_TESTS_JUDGING_H
#define BLOOMPW_TESTS_JUDGING_H

#include "policy/messages.h"
#include "suite.h"

struct model_word {
    const char *text;
    int bits;
};

/* Writes a model of these words, which end with one that has no text. */
void write_model(const char *name, const struct model_word *words);

struct policy {
    struct settings settings;
    struct filterset set;
};

/*
 * Loads these options, which end with NULL, after those that name the test's filter "f" and its
 * file "conf". There is no model unless an option names one. Zero `policy` before the first call.
 */
void policy_prepare(struct policy *policy, const char *const *options);

/* The name of the verdict's reason. A fault fails the test. */
const char *reason_under(const struct policy *policy, struct account account, const char *password);

#endif
