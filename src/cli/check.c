/* SPDX-License-Identifier: BSD-3-Clause */
#include "builder/filterfile.h"
#include "cli/explain.h"
#include "cli/policy.h"
#include "cli/prompt.h"
#include "guess/rule.h"
#include "policy/messages.h"
#include "util/memory.h"
#include <pwd.h>
#include <unistd.h>

struct check {
    struct policy policy;
    const char *full_name;
    bool explain, json, warned;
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

static void print_text(const struct check *check, const struct verdict *verdict)
{
    char text[MESSAGE_MAX];

    if (verdict->reason == REASON_NONE)
        puts("ok");
    else
        printf("refused\t%s\n", reason_text(verdict, &check->policy.settings, text));
    if (check->explain)
        explanation_print(&check->explanation, &check->policy.settings, verdict);
}

static void print_json(const struct check *check, const struct verdict *verdict)
{
    bool is_refused = verdict->reason != REASON_NONE;
    struct json json = {.is_on_one_line = true};
    char text[MESSAGE_MAX];

    json_open(&json, NULL, '{');
    json_string(&json, "result", is_refused ? "refused" : "ok");
    json_string(&json, "reason", reason_name(verdict->reason));
    json_string(&json, "message",
                is_refused ? reason_text(verdict, &check->policy.settings, text) : "");
    json_real(&json, "bits", (double)estimate(&check->explanation.split) / BIT);
    if (check->explain)
        explanation_print_json(&check->explanation, &json);
    json_close(&json, '}');
}

static bool judge_lines(struct check *check, struct error *error)
{
    struct question question = {.password = check->prompt.password,
                                .account = {.user = check->policy.user, .gecos = check->full_name},
                                .explain = check->explain || check->json ? explanation_keep : NULL,
                                .context = &check->explanation};
    bool all_pass = true;

    if (!can_go_on(check, &check->policy.set.fault, error))
        return false;
    for (uint64_t line = 0; prompt_next(&check->prompt, error); line++) {
        struct verdict verdict;

        if (line == PRIVATE_LINES && !check->prompt.is_terminal)
            filterset_use_cache(&check->policy.set);
        question.size = strlen(question.password);
        judge_here(&check->policy.settings, &check->policy.set, question, &verdict);
        if (!can_go_on(check, &verdict.fault, error))
            return false;
        all_pass &= verdict.reason == REASON_NONE;
        if (check->json)
            print_json(check, &verdict);
        else
            print_text(check, &verdict);
    }
    /* A caller such as Samba must not take "nothing was read" for "it passed". */
    return all_pass && (question.size > 0 || fail(error, "no password on standard input"));
}

/* Who types a password here is most likely choosing their own, unless that is root. May be NULL. */
static char *typing_user(void)
{
    const struct passwd *account =
        isatty(STDIN_FILENO) && getuid() != 0 ? getpwuid(getuid()) : NULL;

    return account ? format_string("%s", account->pw_name) : NULL;
}

static bool run(const struct arguments *arguments, struct error *error)
{
    struct check *check AUTO_FREE = allocate(1, sizeof *check);
    const struct cli_option options[] = {POLICY_OPTIONS(check->policy),
                                         {"full-name", .text = &check->full_name},
                                         {"explain", .flag = &check->explain},
                                         {"json", .flag = &check->json},
                                         END_OF_OPTIONS};

    read_options(arguments, options);
    operands(arguments, 0, 0, "passwords from a prompt or standard input, never as arguments");

    char *caller AUTO_FREE = check->policy.user || check->full_name ? NULL : typing_user();

    if (caller)
        check->policy.user = caller;
    bool all_pass = policy_open(&check->policy, error) && judge_lines(check, error);

    policy_close(&check->policy);
    explicit_bzero(check, sizeof *check);
    return all_pass;
}

const struct command check_command = {
    .name = "check",
    .summary = "give the module's verdict on a password",
    .help = "Usage: bloompw check [-f PATH]... [--user NAME] [OPTION]...\n"
            "Print \"ok\" or \"refused<TAB>reason\" for each line. Exit 0 if all pass, else 1.\n"
            "On a terminal it judges as your own password, and asks until an empty "
            "line.\n\n" POLICY_HELP
            "  --full-name TEXT     the holder's name, for an account that is not known here\n"
            "  --explain            show the password's pieces and what each costs to guess\n"
            "  --json               one object on a line for each password\n"
            "\nExample:\n  bloompw check --explain\n",
    .run = run,
};
