/* SPDX-License-Identifier: BSD-3-Clause */
#include "suggest/suggest.h"
#include "cli/policy.h"
#include "pamstack/checkers.h"
#include "policy/messages.h"

#include <math.h>
#include <pwd.h>
#include <stdlib.h>
#include <unistd.h>

enum { OPTION_WORDS = OPTION_AFTER_POLICY };

/* A suggestion is harmless: passwd judges it again. So what this user may not read is done without.
 */
static void excuse_denial(struct policy *policy)
{
    char text[MESSAGE_MAX];

    if (!fault_is_denial(&policy->set.fault))
        return;
    note("%s; going on without it, so passwd may ask for more",
         fault_text(&policy->set.fault, text));
    policy->set.fault.kind = FAULT_NONE;
}

static bool make_up(struct policy *policy, int words, struct suggestion *suggestion,
                    struct error *error)
{
    const struct passwd *self = policy->user ? NULL : getpwuid(getuid());
    char *user = format_string("%s", policy->user ? policy->user : self ? self->pw_name : "");
    struct other_rules rules = {.accept = checkers_accept,
                                .context = checkers_open(user[0] ? user : NULL)};

    excuse_denial(policy);

    bool ok = suggest(&policy->settings, &policy->set, policy->user, words,
                      rules.context ? &rules : NULL, suggestion);
    if (!ok && rules.context && suggestion->fault.kind == FAULT_NO_PHRASE) {
        note(
            "warning: no passphrase was found that the other modules of the password stack accept");
        ok = suggest(&policy->settings, &policy->set, policy->user, words, NULL, suggestion);
    }
    checkers_close(rules.context);
    free(user);
    return ok || fail_fault(error, &suggestion->fault);
}

static int run(const struct arguments *arguments, struct error *error)
{
    struct policy policy = {.user = NULL};
    struct suggestion suggestion;
    int words = 0;

    while (next_own_option(arguments, &policy) == OPTION_WORDS)
        words = (int)number_option(arguments, "words", 1, SUGGEST_WORDS_MAX);
    operands(arguments, 0, 0, "only options");

    bool ok = policy_open(&policy, error) && make_up(&policy, words, &suggestion, error);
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
