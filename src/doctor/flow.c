/* SPDX-License-Identifier: BSD-3-Clause */
#include "doctor/checks.h"

#include "pamstack/dispatch.h"
#include "util/child.h"
#include "util/memory.h"

#define GOOD_LINE "\"password requisite pam_bloompw.so\""
#define ADD_LINE "put " GOOD_LINE " above pam_unix.so"
#define NEEDS_NO_TOKEN                                                                             \
    "remove use_authtok and use_first_pass from that line, or remove the lines above it that do "  \
    "nothing"
#define NOBODY ", so every change fails"

static void report_leak(const struct stack *stack, const struct storing *leak,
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
        problem(findings, "refusal-ignored", leak->ours->place, "make the line \"requisite\"",
                "the control flag ignores a refusal");
    else
        problem(findings, "storer-prompts", prompter->place, "add use_authtok to that line",
                "%s lacks use_authtok and has prompts of its own, so it may store a password that "
                "is never checked",
                prompter->module);
}

static bool can_store_common(const struct stack *stack, const struct module_kind *home,
                             struct findings *findings)
{
    struct choices choices = {.used = 0};
    bool stored = false;

    do {
        struct change change = {.choices = &choices, .home = home, .mischief = ANY_FAILURE};

        play_change(&change, stack, home);
        stored |= change.leak.storer != NULL;
        if (change.leak.storer && find_role(stack, ROLE_OURS))
            report_leak(stack, &change.leak, findings);
    } while (choices_next(&choices));
    if (choices.gave_up)
        report_too_complex(stack, findings);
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
        problem(findings, "no-password-supplied", change->starved->place, NEEDS_NO_TOKEN,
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

/* The change works for other users, of whom the conditions say something else. */
static void report_blocked_users(const struct rule *storer, const struct change *change,
                                 struct ending ending, struct findings *findings)
{
    const struct rule *culprit = ending.result != PAM_SUCCESS ? ending.culprit : NULL;
    const struct rule *condition = change->answers[change->answer_count - 1].rule;

    if (change->starved)
        problem(
            findings, "no-password-supplied", change->starved->place,
            "remove use_authtok and use_first_pass from that line, or correct the jump above it",
            "for some users no earlier module supplies a password to %s, so each of their "
            "changes fails; that depends on %s at %s",
            change->starved->module, condition->module, condition->place);
    else if (culprit && ending.bad_jump)
        problem(findings, "jump-too-long", culprit->place, "make the jump shorter",
                "for some users the jump goes past the end of the stack, so each of their changes "
                "fails");
    else if (!culprit || culprit->kind->role != ROLE_CONDITION) /* else it says just that */
        warning(findings, "some-users-blocked", condition->place,
                "depending on %s here, some users of %s cannot change their password",
                condition->module, storer->module);
}

static bool is_success(const struct change *change, struct ending ending)
{
    return ending.result == PAM_SUCCESS && change->stored_strong;
}

/* For any user at all? */
static bool can_store_strong(const struct stack *stack, const struct rule *storer,
                             const struct module_kind *home, struct prediction *prediction)
{
    struct choices choices = {.used = 0};
    bool can = false;

    do {
        struct change change = {.choices = &choices, .home = home};

        if (is_success(&change, play_change(&change, stack, storer->kind))) {
            can = true;
            if (change.late_checker)
                prediction->late_checker = change.late_checker;
        }
    } while (choices_next(&choices));
    return can;
}

static void check_every_user(const struct stack *stack, const struct rule *storer,
                             const struct module_kind *home, struct findings *findings)
{
    struct choices choices = {.used = 0};

    do {
        struct change change = {.choices = &choices, .home = home};
        struct ending ending = play_change(&change, stack, storer->kind);

        if (!is_success(&change, ending))
            report_blocked_users(storer, &change, ending, findings);
    } while (choices_next(&choices));
}

/* A user is known to one storer, unless the stack works only for those whom all of them know. */
static void check_storer(const struct stack *stack, const struct rule *storer,
                         bool reports_dead_ends, struct prediction *prediction,
                         struct findings *findings)
{
    const struct module_kind *home = storer->kind;

    prediction->common_is_stored |= can_store_common(stack, home, findings);

    bool can_store = can_store_strong(stack, storer, home, prediction);
    if (!can_store) {
        home = NULL;
        prediction->common_is_stored |= can_store_common(stack, home, findings);
    }
    if (!reports_dead_ends)
        return;
    if (can_store || can_store_strong(stack, storer, home, prediction)) {
        check_every_user(stack, storer, home, findings);
    } else {
        struct change change = {.choices = &(struct choices){.used = 0}, .home = storer->kind};

        report_dead_end(storer, &change, play_change(&change, stack, storer->kind), findings);
        prediction->strong_is_stored = false;
    }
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
        else if (rule->kind->has_own_users)
            warning(findings, "users-bypass", rule->place,
                    "%s changes the passwords of its own users by itself, and bloompw never sees "
                    "those; local users are not affected",
                    rule->module);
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
    check_undoing(stack, host->findings);
    return prediction;
}

void check_leaks(const struct host *host, const char *service, const struct stack *stack)
{
    follow(host, service, stack, false);
}

static bool has_other_checker(const struct stack *stack)
{
    for (size_t i = 0; i < stack->count; i++) {
        const struct rule *rule = &stack->rules[i];

        if (rule->module && (rule->kind->role == ROLE_CHECKER || rule->kind->role == ROLE_UNKNOWN))
            return true;
    }
    return false;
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
    if (!ours || problems_in(findings) > before)
        return prediction;
    all_right(findings, "stack-sound", ours->place,
              "every new password passes through pam_bloompw.so, and %s",
              has_other_checker(stack) ? "bloompw lets a good one through"
                                       : "a good one is stored");
    return prediction;
}
