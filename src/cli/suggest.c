/* SPDX-License-Identifier: BSD-3-Clause */
#include "suggest/suggest.h"
#include "cli/policy.h"
#include "pamstack/modules.h"
#include "policy/messages.h"
#include "util/memory.h"

#include <math.h>
#include <pwd.h>
#include <stdlib.h>
#include <string.h>
#include <unistd.h>

/* What this user may not read is done without, since passwd judges the suggestion again. */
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
    char *user AUTO_FREE = format_string("%s", policy->user ? policy->user
                                               : self       ? self->pw_name
                                                            : "");
    const char *account = user[0] ? user : NULL;
    struct other_rules rules = {.accept = checkers_accept, .context = checkers_open(account)};

    if (checkers_are_assumed(rules.context))
        note("you may not read the settings of pam_pwquality, so strict ones are assumed");
    excuse_denial(policy);

    bool ok = suggest(&policy->settings, &policy->set, account, words,
                      rules.context ? &rules : NULL, suggestion);
    if (!ok && rules.context && suggestion->fault.kind == FAULT_NO_PHRASE) {
        note(
            "warning: no passphrase was found that the other modules of the password stack accept");
        ok = suggest(&policy->settings, &policy->set, account, words, NULL, suggestion);
    }
    checkers_close(rules.context);
    return ok || fail_fault(error, &suggestion->fault);
}

static bool run(const struct arguments *arguments, struct error *error)
{
    struct policy policy AUTO(policy_close) = {.user = NULL};
    struct suggestion suggestion;
    unsigned words = 0;
    const struct cli_option options[] = {
        POLICY_OPTIONS(policy),
        {"words", .count = &words, .least = 1, .most = SUGGEST_WORDS_MAX},
        END_OF_OPTIONS};

    read_options(arguments, options);
    operands(arguments, 0, 0, "only options");
    if (policy_open(&policy, error) && make_up(&policy, (int)words, &suggestion, error)) {
        puts(suggestion.text);
        if (words > 0 && suggestion.words > (int)words)
            note("the settings in force refuse most passphrases of only %u, so this has more words",
                 words);
        note("%d random words: %.0f bits", suggestion.words, floor(suggestion.bits));
    }
    explicit_bzero(&suggestion, sizeof suggestion);
    return true;
}

const struct command suggest_command = {
    .name = "suggest",
    .summary = "make up a passphrase that the settings accept",
    .help =
        "Usage: bloompw suggest [--words N] [-f PATH]... [--user NAME] [--set OPTION]...\n"
        "Print a random passphrase, and on standard error how many bits it has.\n\n"
        "  --words N            default 5; more are used if the settings demand it\n" POLICY_HELP
        "\nExample:\n  bloompw suggest --words 6\n",
    .run = run,
};
