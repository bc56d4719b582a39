/* SPDX-License-Identifier: BSD-3-Clause */
#include "doctor/checks.h"

#include "filter/bytes.h"
#include "pamstack/dispatch.h"

static bool has_problem(const struct findings *findings, const struct rule *rule)
{
    static const char *const codes[] = {"storer-prompts", "checked-too-late", "refusal-ignored"};

    for (size_t i = 0; i < COUNT_OF(codes); i++)
        if (has_finding(findings, codes[i], rule->place))
            return true;
    return false;
}

static void report_undone(const struct storing *undone, struct findings *findings)
{
    const struct rule *prompter = undone->prompter, *checker = undone->overruled;

    if (undone->storer < checker && has_problem(findings, checker))
        return;
    if (undone->storer < checker)
        warning(findings, "refusal-undone", checker->place,
                "%s has stored the password before %s can refuse it; move this line above that one",
                undone->storer->module, checker->module);
    else if (prompter <= checker)
        warning(findings, "refusal-undone", checker->place,
                "the stack goes on after a refusal by %s, and %s stores the refused password; make "
                "this line \"requisite\"",
                checker->module, undone->storer->module);
    else if (prompter->kind->role == ROLE_OURS)
        problem(
            findings, "refusal-undone", prompter->place, "add use_authtok to that line",
            "pam_bloompw.so cannot see that %s at %s has failed, so it prompts, and %s can then "
            "store a password that was refused",
            checker->module, checker->place, undone->storer->module);
    else if (!has_problem(findings, prompter))
        warning(findings, "refusal-undone", prompter->place,
                "%s can prompt for a password that %s at %s has refused, or never sees; add "
                "use_authtok to this line",
                prompter->module, checker->module, checker->place);
}

static void report_false_failure(const struct rule *storer, const struct rule *culprit,
                                 struct findings *findings)
{
    if (!culprit)
        culprit = storer;
    if (!has_problem(findings, culprit) && !has_finding(findings, "rule-broken", culprit->place))
        warning(
            findings, "stored-on-failure", culprit->place,
            "a change can fail here although %s stores the password, so the user is told that it "
            "is unchanged when it has changed",
            storer->module);
}

static void check_users_of(const struct stack *stack, const struct module_kind *home,
                           struct findings *findings)
{
    struct choices choices = {.used = 0};

    do {
        struct change change = {.choices = &choices, .home = home, .mischief = ANY_TYPING};
        struct ending ending = play_change(&change, stack, home);

        if (change.undone.storer)
            report_undone(&change.undone, findings);
        else if (change.stored.storer && ending.result != PAM_SUCCESS)
            report_false_failure(change.stored.storer, ending.culprit, findings);
    } while (choices_next(&choices));
    if (choices.gave_up)
        report_too_complex(stack, findings);
}

void check_undoing(const struct stack *stack, struct findings *findings)
{
    for (size_t i = 0; i < stack->count; i++)
        if (stack->rules[i].kind->role == ROLE_STORER)
            check_users_of(stack, stack->rules[i].kind, findings);
    check_users_of(stack, NULL, findings);
}
