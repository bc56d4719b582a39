/* SPDX-License-Identifier: BSD-3-Clause */
/* Codes into sentences. None quotes the password, or any part of it. */
#ifndef BLOOMPW_POLICY_MESSAGES_H
#define BLOOMPW_POLICY_MESSAGES_H

#include "policy/verdict.h"

enum { MESSAGE_MAX = 768 };

/* Marks a string for the message catalogue. */
#define N_(text) text

/* The string in the caller's language, from bloompw's own domain. */
const char *translate(const char *text) __attribute__((format_arg(1)));

/* One stable word, for logs. */
const char *reason_name(enum reason reason);

/* A translated clause, such as "it is too common". Returns `out`. */
const char *reason_text(const struct verdict *verdict, const struct settings *settings,
                        char out[MESSAGE_MAX]);

enum advice_kind {
    ADVICE_WITHOUT_SHELL,
    ADVICE_WITH_SHELL,
    ADVICE_BESIDE_OTHER_RULES, /* with a shell, where another module may refuse plain words */
};

/* That clause, and a line on what to do instead. A refusal also has a word for dialogs. Each
 * returns `out`. */
const char *refusal_lines(const struct verdict *verdict, const struct settings *settings,
                          enum advice_kind kind, char out[MESSAGE_MAX]);
const char *warning_lines(const struct verdict *verdict, const struct settings *settings,
                          enum advice_kind kind, char out[MESSAGE_MAX]);

/* Puts blanks for what text_is_printable() rejects, before a user is shown it. Returns `text`. */
char *blank_controls(char *text);

/* The site's own line, after `before` and fit to be shown; or "". Returns `out`. */
const char *site_advice(const struct settings *settings, const char *before, char out[MESSAGE_MAX]);

/* For administrators, in English: the file and the cause. Each returns `out`. */
const char *fault_text(const struct fault *fault, char out[MESSAGE_MAX]);
const char *ignored_text(const struct setting *setting, char out[MESSAGE_MAX]);

#endif
