/* SPDX-License-Identifier: BSD-3-Clause */
#include "doctor/checks.h"

#include "pamstack/dispatch.h"
#include "util/child.h"
#include "util/memory.h"

#define GOOD_LINE "\"password requisite pam_bloompw.so retry=3\""
#define ADD_LINE "put " GOOD_LINE " above pam_unix.so and give that use_authtok"
#define NOBODY ", so every change fails"

static void report_leak(const struct stack *stack, const struct leak *leak,
                        struct findings *findings)
{
    const struct rule *storer = leak->storer, *prompter = leak->prompter;

    if (!leak->ours && storer < find_role(stack, ROLE_OURS))
        problem(findings, "stored-first", storer->place, "move the pam_bloompw.so line above it",
                "%s stores the password before pam_bloompw.so sees it", storer->module);
    else if (!leak->ours)
        problem(findings, "module-skipped", storer->place,
                "correct the jump or the \"sufficient\" that passes over pam_bloompw.so",
                "%s can be reached without pam_bloompw.so", storer->module);
    else if (leak->ours_refused)
        problem(findings, "refusal-ignored", leak->ours->place, "make the line " GOOD_LINE,
                "the control flag ignores a refusal");
    else if (prompter->kind->role == ROLE_CHECKER)
        problem(findings, "checker-prompts", prompter->place,
                "move the pam_bloompw.so line below it, or give it use_authtok",
                "%s prompts again, and pam_bloompw.so above it never sees the replacement",
                prompter->module);
    else
        problem(findings, "storer-prompts", prompter->place, "add use_authtok to that line",
                "%s lacks use_authtok, so it can prompt for a password that is never checked",
                prompter->module);
}

static bool can_store_common(const struct stack *stack, const struct module_kind *home,
                             struct findings *findings)
{
    struct choices choices = {.used = 0};
    bool stored = false;

    do {
        struct change change = {.choices = &choices, .home = home, .is_hostile = true};

        play_change(&change, stack, home);
        stored |= change.leak.storer != NULL;
        if (change.leak.storer && find_role(stack, ROLE_OURS))
            report_leak(stack, &change.leak, findings);
    } while (choices_next(&choices));
    if (choices.gave_up)
        problem(findings, "stack-too-complex", stack->rules[0].place, "make the stack simpler",
                "the stack has too many paths to follow");
    return stored;
}

static void report_dead_end(const struct rule *storer, const struct change *change,
                            struct ending ending, struct findings *findings)
{
    const struct rule *culprit = ending.result != PAM_SUCCESS ? ending.culprit : NULL;

    if (culprit && culprit->flaw)
        problem(findings, "rule-broken", culprit->place,
                "install what the line names, correct it, or remove it", "%s" NOBODY,
                culprit->flaw);
    else if (change->starved)
        problem(findings, "no-password-supplied", change->starved->place,
                "remove use_authtok and use_first_pass from that line",
                "no earlier module supplies a password to %s" NOBODY, change->starved->module);
    else if (ending.bad_jump && ending.culprit)
        problem(findings, "jump-too-long", ending.culprit->place, "make the jump shorter",
                "the jump goes past the end of the stack" NOBODY);
    else if (culprit)
        problem(findings, "good-refused", culprit->place,
                "correct its control field, or the jump that leads to it",
                "%s is reached with a good password, and fails it" NOBODY " for users of %s",
                culprit->module, storer->module);
    else if (change->stored_strong)
        problem(findings, "no-success", storer->place,
                "end the stack with \"password required pam_permit.so\"",
                "no rule's success counts" NOBODY);
    else
        problem(findings, "storer-skipped", storer->place,
                "correct the jump or the \"sufficient\" that passes over it",
                "a password that passes never reaches %s", storer->module);
}

/* With `findings`, reports what stands in the way. */
static bool can_store_strong(const struct stack *stack, const struct rule *storer,
                             const struct module_kind *home, struct prediction *prediction,
                             struct findings *findings)
{
    struct ending first_ending = {.result = PAM_SUCCESS};
    struct change first = {.home = NULL};
    struct choices choices = {.used = 0};

    do {
        struct change change = {.choices = &choices, .home = home};
        struct ending ending = play_change(&change, stack, storer->kind);

        if (ending.result == PAM_SUCCESS && change.stored_strong) {
            prediction->late_checker =
                change.late_checker ? change.late_checker : prediction->late_checker;
            return true;
        }
        if (choices.walks == 0) {
            first = change;
            first_ending = ending;
        }
    } while (choices_next(&choices));
    if (findings)
        report_dead_end(storer, &first, first_ending, findings);
    return false;
}

/* A user is known to one storer, unless the stack works only for those whom all of them know. */
static void check_storer(const struct stack *stack, const struct rule *storer,
                         bool reports_dead_ends, struct prediction *prediction,
                         struct findings *findings)
{
    prediction->common_is_stored |= can_store_common(stack, storer->kind, findings);
    if (can_store_strong(stack, storer, storer->kind, prediction, NULL))
        return;
    prediction->common_is_stored |= can_store_common(stack, NULL, findings);
    if (!can_store_strong(stack, storer, NULL, prediction, NULL))
        prediction->strong_is_stored =
            !reports_dead_ends ||
            can_store_strong(stack, storer, storer->kind, prediction, findings);
}

static bool is_first_of_its_kind(const struct stack *stack, const struct rule *rule)
{
    for (const struct rule *earlier = stack->rules; earlier < rule; earlier++)
        if (earlier->kind == rule->kind && !earlier->fixed_result)
            return false;
    return !rule->fixed_result;
}

static void report_flaws(const struct stack *stack, struct findings *findings)
{
    for (size_t i = 0; i < stack->count; i++) {
        const struct rule *rule = &stack->rules[i];

        if (rule->flaw && !has_finding(findings, "rule-broken", rule->place))
            warning(findings, "rule-flawed", rule->place, "%s", rule->flaw);
        else if (!rule->flaw && rule->module && rule->kind->role == ROLE_UNKNOWN)
            warning(findings, "module-unknown", rule->place,
                    "%s is unknown here, and is taken neither to prompt nor to store",
                    rule->module);
    }
}

static struct prediction follow(const struct host *host, const char *service,
                                const struct stack *stack, bool reports_dead_ends)
{
    struct prediction prediction = {.strong_is_stored = true};
    char *update_tool AUTO_FREE = find_program("pam-auth-update");

    if (!find_role(stack, ROLE_OURS))
        problem(host->findings, "module-absent", service,
                update_tool && reports_dead_ends
                    ? "run \"pam-auth-update --enable bloompw\", or " ADD_LINE
                    : ADD_LINE,
                "pam_bloompw.so is not in the password stack");
    for (size_t i = 0; i < stack->count; i++) {
        const struct rule *rule = &stack->rules[i];

        if (rule->kind->role == ROLE_STORER && is_first_of_its_kind(stack, rule))
            check_storer(stack, rule, reports_dead_ends, &prediction, host->findings);
    }
    if (prediction.late_checker)
        problem(host->findings, "checked-too-late", prediction.late_checker->place,
                "move it above the module that stores, and give that module use_authtok",
                "%s runs after the password is stored, so when it refuses, the user is told that "
                "the password is unchanged, though it has changed",
                prediction.late_checker->module);
    return prediction;
}

void check_leaks(const struct host *host, const char *service, const struct stack *stack)
{
    follow(host, service, stack, false);
}

struct prediction check_flow(const struct host *host, const char *service,
                             const struct stack *stack)
{
    struct findings *findings = host->findings;
    unsigned before = problems_in(findings);
    struct prediction prediction = follow(host, service, stack, true);
    const struct rule *ours = find_role(stack, ROLE_OURS);
    bool has_storer = false;

    for (size_t i = 0; i < stack->count; i++)
        has_storer |= stack->rules[i].kind->role == ROLE_STORER && !stack->rules[i].fixed_result;
    if (!has_storer) {
        prediction.strong_is_stored = false;
        problem(findings, "no-storer", service, "put a line for pam_unix.so below " GOOD_LINE,
                "a password that passes never reaches a module that stores it");
    }
    report_flaws(stack, findings);
    if (ours && problems_in(findings) == before)
        all_right(findings, "stack-sound", ours->place,
                  "every new password passes through pam_bloompw.so, and a good one is stored");
    return prediction;
}
