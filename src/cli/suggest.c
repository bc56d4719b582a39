/* SPDX-License-Identifier: BSD-3-Clause */
#include "suggest/suggest.h"
#include "cli/policy.h"

#include <math.h>

enum { OPTION_WORDS = OPTION_AFTER_POLICY };

static int run(const struct arguments *arguments, struct error *error)
{
    struct policy policy = {.user = NULL};
    struct suggestion suggestion;
    int words = 0;

    while (next_own_option(arguments, &policy) == OPTION_WORDS)
        words = (int)number_option(arguments, "words", 1, SUGGEST_WORDS_MAX);
    operands(arguments, 0, 0, "only options");

    bool ok = policy_open(&policy, error) &&
              (suggest(&policy.settings, &policy.set, policy.user, words, &suggestion) ||
               fail_fault(error, &suggestion.fault));
    if (ok) {
        puts(suggestion.text);
        if (words > 0 && suggestion.words > words)
            note("the settings in force refuse most passphrases of only %d, so this has more words",
                 words);
        note("%d random words: %.0f bits", suggestion.words, floor(suggestion.bits));
    }
    explicit_bzero(&suggestion, sizeof suggestion);
    policy_close(&policy);
    return ok ? EXIT_YES : EXIT_ERROR;
}

static const struct option long_options[] = {
    POLICY_OPTIONS,
    WITH_VALUE("words", OPTION_WORDS),
    LAST_OPTIONS,
};

const struct command suggest_command = {
    .name = "suggest",
    .summary = "make up a passphrase that the settings accept",
    .help =
        "Usage: bloompw suggest [--words N] [-f PATH]... [--user NAME] [--set OPTION]...\n"
        "Print a random passphrase, and on standard error how many bits it has.\n\n"
        "  --words N            default 5; more are used if the settings demand it\n" POLICY_HELP
        "\nExample:\n  bloompw suggest --words 6\n",
    .short_options = "f:",
    .long_options = long_options,
    .run = run,
};
