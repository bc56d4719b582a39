/* SPDX-License-Identifier: BSD-3-Clause */
/* The one judgement that the module, the library and the tool share. */
#ifndef BLOOMPW_POLICY_VERDICT_H
#define BLOOMPW_POLICY_VERDICT_H

#include "policy/filterset.h"

/* The numbers are those of bloompw.h, and never change. */
enum reason {
    REASON_NONE = 0,
    REASON_SHORT = 1,
    REASON_LONG = 2,
    REASON_LISTED = 3,
    REASON_DISGUISED = 4,
    REASON_JOINED = 5,
    REASON_DATE = 6,
    REASON_KEYBOARD = 7,
    REASON_SEQUENCE = 8,
    REASON_REPEAT = 9,
    REASON_HOST = 10,
    REASON_BADWORD = 11,
    REASON_GECOS = 12,
    REASON_USER = 13,
    REASON_OLD = 14,
    REASON_GUESSABLE = 15,
    REASON_CONTAINS = 16,
    REASON_LENGTH = 17,
    REASON_PHRASE = 18,
    REASON_WORD = 19,
    REASONS,
};

struct verdict {
    enum reason reason;    /* from the checks that could be made */
    bool has_many_words;   /* so advice to use five or more would be no help */
    bool is_breached;      /* a filter of breached passwords holds it whole */
    const char *listed_in; /* the path of a filter that holds it whole, while the set is open */
    struct fault fault;    /* if set, some could not: REASON_NONE then does not mean "acceptable" */
};

/* For an account's name and its GECOS together. More is a fault. */
enum { NAMES_BYTES_MAX = 64 << 10 };

/* Any of these may be NULL. */
struct account {
    const char *user, *gecos, *host, *old_password;
};

struct glyphs;
struct split;

struct question {
    const char *password;
    size_t size;
    struct account account;
    /* Optional: is shown the cheapest split. That takes more lookups, but changes no verdict. */
    void (*explain)(void *context, const struct glyphs *password, const struct split *split);
    void *context;
};

/* Judges a new password. Nothing derived from it stays in memory afterwards. */
void judge(const struct settings *settings, const struct filterset *set,
           const struct question *question, struct verdict *verdict);

/* The same, after asking the system for the host's name, and for a GECOS that is not given. */
void judge_here(const struct settings *settings, const struct filterset *set,
                struct question question, struct verdict *verdict);

/* Asks only whether the whole password is on a list: REASON_LISTED or REASON_NONE. */
void judge_listed(const struct filterset *set, const char *password, size_t size,
                  struct verdict *verdict);

#endif
