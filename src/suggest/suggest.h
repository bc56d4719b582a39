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
    double bits;
    struct fault fault;
};

/* `words` is the least number, or 0 for the default. Wipe `suggestion` whatever the outcome. */
bool suggest(const struct settings *settings, const struct filterset *set, const char *user,
             int words, struct suggestion *suggestion);

#endif
