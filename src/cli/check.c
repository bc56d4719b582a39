/* SPDX-License-Identifier: BSD-3-Clause */
#include "builder/filterfile.h"
#include "cli/explain.h"
#include "cli/policy.h"
#include "cli/prompt.h"
#include "policy/messages.h"
#include "util/memory.h"

/* Further lines are a list, not somebody's password, and may use the page cache. */
enum { PRIVATE_LINES = 8 };

struct check {
    struct policy policy;
    bool explain, warned;
    struct prompt prompt;
    struct explanation explanation;
};

static bool can_go_on(struct check *check, const struct fault *fault, struct error *error)
{
    char text[MESSAGE_MAX];

    if (fault->kind == FAULT_NONE)
        return true;
    if (check->policy.settings.on_error == ON_ERROR_DENY)
        return fail_fault(error, fault);
    if (!check->warned)
        note("warning: %s; going on, since on_error=allow", fault_text(fault, text));
    return check->warned = true;
}

static bool judge_lines(struct check *check, struct error *error)
{
    struct question question = {.password = check->prompt.password,
                                .account.user = check->policy.user,
                                .explain = check->explain ? explanation_keep : NULL,
                                .context = &check->explanation};
    bool all_pass = true;

    if (!can_go_on(check, &check->policy.set.fault, error))
        return false;
    for (uint64_t line = 0; prompt_next(&check->prompt, error); line++) {
        struct verdict verdict;
        char text[MESSAGE_MAX];

        if (line == PRIVATE_LINES)
            filterset_use_cache(&check->policy.set);
        question.size = strlen(question.password);
        judge_here(&check->policy.settings, &check->policy.set, question, &verdict);
        if (!can_go_on(check, &verdict.fault, error))
            return false;
        all_pass &= verdict.reason == REASON_NONE;
        printf("%s%s\n", verdict.reason == REASON_NONE ? "ok" : "refused\t",
               verdict.reason == REASON_NONE
                   ? ""
                   : reason_text(verdict.reason, &check->policy.settings, text));
        if (check->explain)
            explanation_print(&check->explanation, &check->policy.settings, &verdict);
    }
    /* A caller such as Samba must not take "nothing was read" for "it passed". */
    return all_pass && (question.size > 0 || fail(error, "no password on standard input"));
}

static bool run(const struct arguments *arguments, struct error *error)
{
    struct check *check AUTO_FREE = allocate(1, sizeof *check);
    const struct cli_option options[] = {
        POLICY_OPTIONS(check->policy), {"explain", .flag = &check->explain}, END_OF_OPTIONS};

    read_options(arguments, options);
    operands(arguments, 0, 0, "passwords from a prompt or standard input, never as arguments");

    bool all_pass = policy_open(&check->policy, error) && judge_lines(check, error);

    policy_close(&check->policy);
    explicit_bzero(check, sizeof *check);
    return all_pass;
}

const struct command check_command = {
    .name = "check",
    .summary = "give the module's verdict on a password",
    .help = "Usage: bloompw check [-f PATH]... [--user NAME] [--set OPTION]... [--explain]\n"
            "Print \"ok\" or \"refused<TAB>reason\" for each line. Exit 0 if all pass, else "
            "1.\n\n" POLICY_HELP
            "  --explain            show the password's pieces and what each costs to guess\n"
            "\nExample:\n  bloompw check --user \"$USER\" --explain\n",
    .run = run,
};
