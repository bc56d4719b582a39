/* SPDX-License-Identifier: BSD-3-Clause */
#include "pamstack/dispatch.h"
#include <string.h>

struct playing {
    struct change *change;
    const struct module_kind *wanted;
};

static bool knows_user(const struct change *change, const struct rule *rule)
{
    return !change->home || change->home == rule->kind;
}

/* For one user, a question has the same answer on every line and in both passes. */
static bool condition_holds(struct change *change, const struct rule *rule)
{
    /* The storers that have rules of their own are those of local accounts. */
    if (change->home && rule->argc == 0 && rule_is(rule, "pam_localuser.so"))
        return change->home->objects;
    for (size_t i = 0; i < change->answer_count; i++) {
        const struct rule *asked = change->answers[i].rule;

        if (strcmp(asked->question, rule->question) == 0)
            return change->answers[i].holds == (asked->is_negated == rule->is_negated);
    }
    bool holds = choose(change->choices, 2) == 0;

    if (change->answer_count == QUESTIONS_MAX) {
        change->choices->gave_up = true;
        return holds;
    }
    change->answers[change->answer_count].rule = rule;
    change->answers[change->answer_count++].holds = holds;
    return holds;
}

static int play_others(struct change *change, const struct rule *rule, bool is_update)
{
    bool may_fail = change->mischief == ANY_FAILURE;

    switch (rule->kind->role) {
    case ROLE_PERMIT:
        return PAM_SUCCESS;
    case ROLE_DENY:
        return PAM_AUTHTOK_ERR;
    case ROLE_IDLE:
        return PAM_IGNORE;
    case ROLE_CONDITION:
        if (may_fail)
            return choose_result(change->choices, rule);
        if ((rule->kind->only_updates && !is_update) || condition_holds(change, rule))
            return PAM_SUCCESS;
        return rule->kind->failure;
    default:
        return may_fail && is_update ? choose_result(change->choices, rule) : PAM_SUCCESS;
    }
}

static int play_first_pass(void *context, const struct rule *rule)
{
    struct change *change = context;
    enum role role = rule->kind->role;

    change->watch.has_begun |= role == ROLE_OURS;
    if (role == ROLE_OURS || role == ROLE_CHECKER) {
        change->has_old_token |= rule_has(rule, "ask_oldauthtok");
        return PAM_SUCCESS;
    }
    if (role != ROLE_STORER)
        return play_others(change, rule, false);
    if (!knows_user(change, rule))
        return PAM_USER_UNKNOWN;
    /* Root is not asked for the old password, so a hostile change goes on without it. */
    if (rule_is(rule, "pam_unix.so") && rule_has(rule, "use_first_pass") &&
        !change->has_old_token && change->mischief != ANY_FAILURE) {
        change->starved = rule;
        return PAM_AUTH_ERR;
    }
    change->has_old_token = true;
    return PAM_SUCCESS;
}

/* What the module that prompts is given. */
static enum token answer_to(struct change *change, const struct rule *rule)
{
    bool is_watched = change->watch.has_begun && !rule->kind->words_prompts;

    change->watch.saw_prompt |= is_watched;
    if (is_watched && change->watch.bars)
        return TOKEN_NONE;
    if (change->mischief == NO_MISCHIEF)
        return TOKEN_STRONG;

    enum token typed = choose(change->choices, TOKENS);
    if (is_watched && change->watch.reviews && typed == TOKEN_COMMON) {
        change->watch.bars = true;
        return TOKEN_NONE;
    }
    return typed;
}

/* False if the module may not prompt, or gets no answer. */
static bool prompt(struct change *change, const struct rule *rule)
{
    if (rule->needs_token) {
        if (!change->starved)
            change->starved = rule;
        return false;
    }
    change->token = answer_to(change, rule);
    change->prompter = rule;
    change->overruled = change->checker;
    return change->token != TOKEN_NONE;
}

static bool get_token(struct change *change, const struct rule *rule)
{
    const struct module_kind *kind = rule->kind;
    bool uses_token =
        !kind->ignores_token || rule->needs_token ||
        (kind->takes_try && (rule_has(rule, "try_authtok") || rule_has(rule, "try_first_pass")));

    return (uses_token && change->token != TOKEN_NONE) || prompt(change, rule);
}

static int play_ours(struct change *change, const struct rule *rule)
{
    bool had_token = change->token != TOKEN_NONE;

    change->watch.has_begun = true;
    if (!had_token && !change->watch.saw_prompt)
        prompt(change, rule);
    change->ours = rule;
    change->ours_refused = change->token == TOKEN_NONE || change->token == TOKEN_COMMON;
    change->watch.reviews = true;
    if (!change->ours_refused)
        return PAM_SUCCESS;
    change->watch.bars |= had_token || change->watch.saw_prompt;
    if (!change->checker)
        change->checker = rule;

    bool ran_out = !had_token && rule->retries && change->token == TOKEN_COMMON;
    change->token = TOKEN_NONE;
    return ran_out ? PAM_MAXTRIES : PAM_AUTHTOK_ERR;
}

static bool is_refused_by(const struct rule *rule, enum token token)
{
    if (token == TOKEN_USED)
        return rule->kind->role == ROLE_CHECKER;
    return token == TOKEN_PICKY && rule->kind->objects;
}

/* A checker's work, which a storer does too before it stores. */
static int play_checker(struct change *change, const struct rule *rule)
{
    if (!get_token(change, rule))
        return PAM_AUTHTOK_ERR;
    if (!is_refused_by(rule, change->token))
        return PAM_SUCCESS;
    if (rule->kind->keeps_refused && rule->needs_token) {
        change->overruled = rule;
        return PAM_AUTHTOK_ERR;
    }
    change->token = TOKEN_NONE;
    if (!prompt(change, rule))
        return PAM_AUTHTOK_ERR;
    if (!is_refused_by(rule, change->token))
        return PAM_SUCCESS;
    change->token = TOKEN_NONE;
    return rule->kind->role == ROLE_CHECKER ? PAM_MAXTRIES : PAM_AUTHTOK_ERR;
}

static void note_storing(struct change *change, const struct rule *rule)
{
    const struct storing storing = {.storer = rule,
                                    .prompter = change->prompter,
                                    .overruled = change->overruled,
                                    .ours = change->ours,
                                    .ours_refused = change->ours_refused};

    if (!change->stored.storer)
        change->stored = storing;
    if (change->overruled && !change->undone.storer)
        change->undone = storing;
    if (change->token == TOKEN_COMMON && !change->leak.storer)
        change->leak = storing;
}

static int play_storer(const struct playing *playing, const struct rule *rule)
{
    struct change *change = playing->change;

    if (!knows_user(change, rule)) {
        if (rule->kind->serves_anybody && !rule->needs_token)
            prompt(change, rule);
        return PAM_USER_UNKNOWN;
    }

    int result = play_checker(change, rule);
    if (result == PAM_SUCCESS && change->token == TOKEN_STRONG && rule->kind == playing->wanted)
        change->stored_strong = rule;
    if (result == PAM_SUCCESS)
        note_storing(change, rule);
    return result;
}

static int play_other_checker(struct change *change, const struct rule *rule)
{
    if (change->stored_strong && fails_stack(rule, PAM_AUTHTOK_ERR))
        change->late_checker = rule;
    if (change->stored.storer && !change->undone.storer && is_refused_by(rule, change->token)) {
        change->undone = change->stored;
        change->undone.overruled = rule;
    }

    int result = play_checker(change, rule);
    change->checker = rule;
    return result;
}

static int play_second_pass(void *context, const struct rule *rule)
{
    const struct playing *playing = context;

    switch (rule->kind->role) {
    case ROLE_OURS:
        return play_ours(playing->change, rule);
    case ROLE_CHECKER:
        return play_other_checker(playing->change, rule);
    case ROLE_STORER:
        return play_storer(playing, rule);
    default:
        return play_others(playing->change, rule, true);
    }
}

struct ending play_change(struct change *change, const struct stack *stack,
                          const struct module_kind *wanted)
{
    change->token = TOKEN_NONE;

    struct ending first = dispatch(stack, play_first_pass, change);
    if (first.result != PAM_SUCCESS)
        return first;
    return dispatch(stack, play_second_pass, &(struct playing){.change = change, .wanted = wanted});
}
