/* SPDX-License-Identifier: BSD-3-Clause */
/* Random passphrases that the settings accept. The module does not link this. */
#ifndef BLOOMPW_SUGGEST_SUGGEST_H
#define BLOOMPW_SUGGEST_SUGGEST_H

#include "filter/text.h"
#include "policy/verdict.h"

enum { SUGGEST_WORDS_DEFAULT = 5, SUGGEST_WORDS_MAX = 32 };

struct suggestion {
    char text[PASSWORD_MAX + 1];
    int words; /* as many as were asked for, or more if the settings demand it */
    int style; /* 0 for lower-case words alone */
    double bits;
    struct fault fault;
};

/* Other rules that a passphrase must meet. Capitals and digits are added if they call for it. */
struct other_rules {
    bool (*accept)(void *context, const char *password);
    void *context;
};

/*
 * `words` is the least number, or 0 for the default. `rules` may be NULL. Wipe `suggestion`
 * whatever the outcome.
 */
bool suggest(const struct settings *settings, const struct filterset *set, const char *user,
             int words, const struct other_rules *rules, struct suggestion *suggestion);

#endif
