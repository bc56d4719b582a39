/* SPDX-License-Identifier: BSD-3-Clause */
#include "doctor/login.h"

#include "doctor/dispatch.h"
#include "doctor/modules.h"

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
            all_right(findings, "%s: a login reaches this line", ours->place);
            if (type == STACK_ACCOUNT)
                all_right(findings,
                          "%s: it can only ask for a change. The pam_unix of Linux-PAM 1.7.2 and "
                          "later makes none, and the user is then just told to run passwd",
                          ours->place);
            return;
        }
        reached |= login.reached;
        last = last ? last : login.last;
    } while (choices_next(&login.choices));

    if (ours->flaw)
        problem(findings, "install the module again, or correct that line", "%s: %s", ours->place,
                ours->flaw);
    else if (reached)
        problem(findings, "use \"auth optional\" and \"account required\" for pam_bloompw.so",
                "%s: a login that reaches this line does not end as it should", ours->place);
    else
        problem(findings,
                "move it to where a correct password reaches it: below pam_unix.so, and above "
                "any \"sufficient\"",
                "%s: the check at login cannot be reached%s%s", ours->place,
                last ? "; the stack ends at " : "", last ? last->place : "");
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
            problem(findings, "add defer_pwchange to that line",
                    "%s: pam_krb5.so changes an expired password in its auth step, unchecked",
                    auth->rules[i].place);
    if (notices)
        check_reach(auth, STACK_AUTH, findings);
    if (acts)
        check_reach(account, STACK_ACCOUNT, findings);
    if (!notices != !acts)
        problem(findings, "add the other line, or remove this one",
                "%s: the check at login needs both an auth and an account line",
                (notices ? notices : acts)->place);
}
