/* SPDX-License-Identifier: BSD-3-Clause */
#include "doctor/checks.h"

#include "pamstack/dispatch.h"

/* A local user who logs in with the right password, which is listed. */
struct login {
    struct choices choices;
    enum stack_type type;
    const struct rule *last;
    bool has_password, reached;
};

static int play(void *context, const struct rule *rule)
{
    struct login *login = context;
    enum role role = rule->kind->role;

    login->last = rule;
    if (role == ROLE_OURS) {
        login->reached |= login->type == STACK_ACCOUNT || login->has_password;
        return login->type == STACK_ACCOUNT ? PAM_NEW_AUTHTOK_REQD : PAM_IGNORE;
    }
    if (role == ROLE_IDLE && rule->kind->has_own_users)
        return PAM_IGNORE;
    if (role == ROLE_DENY)
        return PAM_AUTH_ERR;
    /* These two say the same of every local user who is asked for a password. */
    if (rule_is(rule, "pam_localuser.so") || rule_is(rule, "pam_rootok.so"))
        return rule_is(rule, "pam_rootok.so") ? PAM_AUTH_ERR : PAM_SUCCESS;
    if (role == ROLE_CONDITION)
        return choose_result(&login->choices, rule);
    login->has_password |= role == ROLE_STORER;
    /* A storer of local passwords has rules for them; a directory's module leaves that to it. */
    if (role == ROLE_STORER && !rule->kind->objects && login->type == STACK_AUTH)
        return PAM_USER_UNKNOWN;
    return PAM_SUCCESS;
}

static void check_reach(const struct stack *stack, enum stack_type type, struct findings *findings)
{
    const struct rule *ours = find_role(stack, ROLE_OURS), *last = NULL;
    int wanted = type == STACK_AUTH ? PAM_SUCCESS : PAM_NEW_AUTHTOK_REQD;
    struct login login = {.type = type};
    bool reached = false;

    do {
        login.has_password = login.reached = false;
        if (dispatch(stack, play, &login).result == wanted && login.reached) {
            all_right(findings, "login-reached", ours->place, "a login reaches this line");
            if (type == STACK_ACCOUNT)
                all_right(findings, "login-only-asks", ours->place,
                          "it can only ask for a change. The pam_unix of Linux-PAM 1.7.2 and later "
                          "makes none: that login fails with \"Your password is not expired\", and "
                          "the next is let in with a warning to run passwd");
            return;
        }
        reached |= login.reached;
        last = last ? last : login.last;
    } while (choices_next(&login.choices));

    if (ours->flaw)
        problem(findings, "rule-broken", ours->place,
                "install the module again, or correct that line", "%s", ours->flaw);
    else if (reached)
        problem(findings, "login-control", ours->place,
                "use \"auth optional\" and \"account optional\" for pam_bloompw.so",
                "a login that reaches this line does not end as it should");
    else
        problem(findings, "login-unreached", ours->place,
                type == STACK_ACCOUNT ? "move it above the first \"sufficient\" line and any jump"
                : last && last->control.after[PAM_SUCCESS] == ACTION_DONE
                    ? "a correct password ends this stack, so have the service's own file run it "
                      "with \"auth substack\", and put our line after that; for authselect, see "
                      "deployment.md"
                    : "move it to where a correct password reaches it, below pam_unix.so",
                "the check at login cannot be reached%s%s", last ? "; the stack ends at " : "",
                last ? last->place : "");
}

static void check_line(const struct stack *stack, enum stack_type type, struct findings *findings)
{
    const struct rule *ours = find_role(stack, ROLE_OURS);

    if (!ours)
        return;
    check_reach(stack, type, findings);
    if (fails_stack(ours, PAM_MODULE_UNKNOWN))
        warning(findings, "login-required", ours->place,
                "if the module ever fails to load, this line stops every login, root's too; make "
                "it \"optional\", which still demands a change");
}

void check_login(const struct pam_service *service, struct findings *findings)
{
    const struct stack *auth = &service->stacks[STACK_AUTH];
    const struct stack *account = &service->stacks[STACK_ACCOUNT];
    const struct rule *notices = find_role(auth, ROLE_OURS), *acts = find_role(account, ROLE_OURS);

    for (size_t i = 0; i < auth->count; i++)
        if (rule_is(&auth->rules[i], "pam_krb5.so") &&
            !rule_has(&auth->rules[i], "defer_pwchange") &&
            !rule_has(&auth->rules[i], "fail_pwchange"))
            problem(findings, "krb5-unchecked", auth->rules[i].place,
                    "add defer_pwchange to that line",
                    "pam_krb5.so changes an expired password in its auth step, unchecked");
    check_line(auth, STACK_AUTH, findings);
    check_line(account, STACK_ACCOUNT, findings);
    if (!notices != !acts)
        problem(findings, "login-half", (notices ? notices : acts)->place,
                "add the other line, or remove this one",
                "the check at login needs both an auth and an account line");
}
