/* SPDX-License-Identifier: BSD-3-Clause */
#include "pamstack/dispatch.h"

struct playing {
    struct change *change;
    const struct module_kind *wanted;
};

static bool knows_user(const struct change *change, const struct rule *rule)
{
    return !change->home || change->home == rule->kind;
}

static int play_others(const struct change *change, const struct rule *rule, bool may_fail)
{
    enum role role = rule->kind->role;

    if (role == ROLE_PERMIT || role == ROLE_DENY)
        return role == ROLE_PERMIT ? PAM_SUCCESS : PAM_AUTHTOK_ERR;
    return may_fail || role == ROLE_CONDITION ? choose_result(change->choices, rule) : PAM_SUCCESS;
}

static int play_first_pass(void *context, const struct rule *rule)
{
    struct change *change = context;
    enum role role = rule->kind->role;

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
        !change->has_old_token && !change->is_hostile) {
        change->starved = rule;
        return PAM_AUTH_ERR;
    }
    change->has_old_token = true;
    return PAM_SUCCESS;
}

/* False if the module may not prompt, or the user cancels. */
static bool prompt(struct change *change, const struct rule *rule)
{
    if (rule->needs_token) {
        if (!change->starved)
            change->starved = rule;
        return false;
    }
    change->token = change->is_hostile ? choose(change->choices, TOKENS) : TOKEN_STRONG;
    change->prompter = rule;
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
    bool prompts = change->token == TOKEN_NONE;

    change->ours = rule;
    change->ours_refused = !get_token(change, rule) || change->token == TOKEN_COMMON;
    if (!change->ours_refused)
        return PAM_SUCCESS;

    bool ran_out = prompts && rule->retries && change->token == TOKEN_COMMON;
    change->token = TOKEN_NONE;
    return ran_out ? PAM_MAXTRIES : PAM_AUTHTOK_ERR;
}

/* A checker's work, which a storer does too before it stores. */
static int play_checker(struct change *change, const struct rule *rule)
{
    if (!get_token(change, rule))
        return PAM_AUTHTOK_ERR;
    if (change->token != TOKEN_PICKY || !rule->kind->objects)
        return PAM_SUCCESS;
    change->token = TOKEN_NONE;
    if (!prompt(change, rule))
        return PAM_AUTHTOK_ERR;
    if (change->token != TOKEN_PICKY)
        return PAM_SUCCESS;
    change->token = TOKEN_NONE;
    return rule->kind->role == ROLE_CHECKER ? PAM_MAXTRIES : PAM_AUTHTOK_ERR;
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
    if (result == PAM_SUCCESS && change->token == TOKEN_COMMON && !change->leak.storer)
        change->leak = (struct leak){.storer = rule,
                                     .prompter = change->prompter,
                                     .ours = change->ours,
                                     .ours_refused = change->ours_refused};
    return result;
}

static int play_second_pass(void *context, const struct rule *rule)
{
    const struct playing *playing = context;

    switch (rule->kind->role) {
    case ROLE_OURS:
        return play_ours(playing->change, rule);
    case ROLE_CHECKER:
        if (playing->change->stored_strong && fails_stack(rule, PAM_AUTHTOK_ERR))
            playing->change->late_checker = rule;
        return play_checker(playing->change, rule);
    case ROLE_STORER:
        return play_storer(playing, rule);
    default:
        return play_others(playing->change, rule, playing->change->is_hostile);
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
