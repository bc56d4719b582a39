/* SPDX-License-Identifier: BSD-3-Clause */
#include "doctor/flow.h"

#include "doctor/change.h"

#define GOOD_LINE "\"password requisite pam_bloompw.so retry=3\""
#define NOBODY ", so every change fails"

static void report_leak(const struct stack *stack, const struct leak *leak,
                        struct findings *findings)
{
    const struct rule *storer = leak->storer, *prompter = leak->prompter;

    if (!leak->ours && storer < find_role(stack, ROLE_OURS))
        problem(findings, "move the pam_bloompw.so line above it",
                "%s: %s stores the password before pam_bloompw.so sees it", storer->place,
                storer->module);
    else if (!leak->ours)
        problem(findings, "correct the jump or the \"sufficient\" that passes over pam_bloompw.so",
                "%s: %s can be reached without pam_bloompw.so", storer->place, storer->module);
    else if (leak->ours_refused)
        problem(findings, "make the line " GOOD_LINE, "%s: the control flag ignores a refusal",
                leak->ours->place);
    else if (prompter->kind->role == ROLE_CHECKER)
        problem(findings, "move the pam_bloompw.so line below it, or give it use_authtok",
                "%s: %s prompts again, and pam_bloompw.so above it never sees the replacement",
                prompter->place, prompter->module);
    else
        problem(findings, "add use_authtok to that line",
                "%s: %s lacks use_authtok, so it can prompt for a password that is never checked",
                prompter->place, prompter->module);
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
        problem(findings, "make the stack simpler", "the stack has too many paths to follow");
    return stored;
}

static void report_dead_end(const struct rule *storer, const struct change *change,
                            struct ending ending, struct findings *findings)
{
    const struct rule *culprit = ending.result != PAM_SUCCESS ? ending.culprit : NULL;

    if (culprit && culprit->flaw)
        problem(findings, "install what the line names, correct it, or remove it", "%s: %s" NOBODY,
                culprit->place, culprit->flaw);
    else if (change->starved)
        problem(findings, "remove use_authtok and use_first_pass from that line",
                "%s: no earlier module supplies a password to %s" NOBODY, change->starved->place,
                change->starved->module);
    else if (ending.bad_jump && ending.culprit)
        problem(findings, "make the jump shorter",
                "%s: the jump goes past the end of the stack" NOBODY, ending.culprit->place);
    else if (culprit)
        problem(findings, "correct its control field, or the jump that leads to it",
                "%s: %s is reached with a good password, and fails it" NOBODY " for users of %s",
                culprit->place, culprit->module, storer->module);
    else if (change->stored_strong)
        problem(findings, "end the stack with \"password required pam_permit.so\"",
                "%s: no rule's success counts" NOBODY, storer->place);
    else
        problem(findings, "correct the jump or the \"sufficient\" that passes over it",
                "%s: a password that passes never reaches %s", storer->place, storer->module);
}

/* With `findings`, reports what stands in the way. */
static bool can_store_strong(const struct stack *stack, const struct rule *storer,
                             const struct module_kind *home, struct findings *findings)
{
    struct ending first_ending = {.result = PAM_SUCCESS};
    struct change first = {.home = NULL};
    struct choices choices = {.used = 0};

    do {
        struct change change = {.choices = &choices, .home = home};
        struct ending ending = play_change(&change, stack, storer->kind);

        if (ending.result == PAM_SUCCESS && change.stored_strong)
            return true;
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
                         struct prediction *prediction, struct findings *findings)
{
    prediction->common_is_stored |= can_store_common(stack, storer->kind, findings);
    if (can_store_strong(stack, storer, storer->kind, NULL))
        return;
    prediction->common_is_stored |= can_store_common(stack, NULL, findings);
    if (!can_store_strong(stack, storer, NULL, NULL))
        prediction->strong_is_stored = can_store_strong(stack, storer, storer->kind, findings);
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
    for (const struct rule *rule = stack->rules; rule < stack->rules + stack->count; rule++) {
        if (rule->flaw && !has_mentioned(findings, rule->flaw))
            warning(findings, "%s: %s", rule->place, rule->flaw);
        else if (!rule->flaw && rule->module && rule->kind->role == ROLE_UNKNOWN)
            warning(findings, "%s: %s is unknown here, and is taken neither to prompt nor to store",
                    rule->place, rule->module);
    }
}

struct prediction check_flow(const struct stack *stack, struct findings *findings)
{
    const struct rule *ours = find_role(stack, ROLE_OURS);
    struct prediction prediction = {.strong_is_stored = true};
    unsigned before = findings->problems, storers = 0;

    if (!ours)
        problem(findings,
                "run \"pam-auth-update --enable bloompw\", or put " GOOD_LINE
                " above pam_unix.so and give that use_authtok",
                "pam_bloompw.so is not in the password stack");
    for (size_t i = 0; i < stack->count; i++) {
        const struct rule *rule = &stack->rules[i];

        if (rule->kind->role != ROLE_STORER || !is_first_of_its_kind(stack, rule))
            continue;
        storers++;
        check_storer(stack, rule, &prediction, findings);
    }
    if (storers == 0) {
        prediction.strong_is_stored = false;
        problem(findings, "put a line for pam_unix.so below " GOOD_LINE,
                "a password that passes never reaches a module that stores it");
    }
    if (stack->count > 0)
        report_flaws(stack, findings);
    if (ours && findings->problems == before)
        all_right(findings,
                  "%s: every new password passes through pam_bloompw.so, and a good one is stored",
                  ours->place);
    return prediction;
}
