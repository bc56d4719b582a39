/* SPDX-License-Identifier: BSD-3-Clause */
#include "pamstack/stack.h"

#include "filter/bytes.h"
#include "filter/text.h"

#include <limits.h>
#include <strings.h>

enum { ACTION_UNSET = -6, RESULT_DEFAULT = RESULTS };

/* By their numbers in libpam. */
static const char *const results[] = {
    "success",
    "open_err",
    "symbol_err",
    "service_err",
    "system_err",
    "buf_err",
    "perm_denied",
    "auth_err",
    "cred_insufficient",
    "authinfo_unavail",
    "user_unknown",
    "maxtries",
    "new_authtok_reqd",
    "acct_expired",
    "session_err",
    "cred_unavail",
    "cred_expired",
    "cred_err",
    "no_module_data",
    "conv_err",
    "authtok_err",
    "authtok_recover_err",
    "authtok_lock_busy",
    "authtok_disable_aging",
    "try_again",
    "ignore",
    "abort",
    "authtok_expired",
    "module_unknown",
    "bad_item",
    "conv_again",
    "incomplete",
    "default",
};

static const char *const actions[] = {"ignore", "ok", "done", "bad", "die", "reset"};

static void skip_space(const char **at)
{
    while (ascii_is_space(**at))
        ++*at;
}

/* Words are case-sensitive here, and need nothing between them. */
static int take_word(const char **at, const char *const *words, size_t count)
{
    skip_space(at);
    for (size_t i = 0; i < count; i++) {
        if (strncmp(*at, words[i], strlen(words[i])) == 0) {
            *at += strlen(words[i]);
            return (int)i;
        }
    }
    return -1;
}

static int take_action(const char **at)
{
    int word = take_word(at, actions, COUNT_OF(actions)), jump = 0;

    if (word >= 0)
        return -word;
    for (; ascii_is_digit(**at); ++*at) {
        if (jump > INT_MAX / 10 - 1)
            return ACTION_UNSET;
        jump = jump * 10 + (**at - '0');
    }
    return jump > 0 ? jump : ACTION_UNSET;
}

static void replace_actions(struct control *control, int old, int action)
{
    for (int result = 0; result < RESULTS; result++)
        if (control->after[result] == old)
            control->after[result] = action;
}

static bool parse_pairs(const char *at, struct control *control)
{
    for (skip_space(&at); *at; skip_space(&at)) {
        int result = take_word(&at, results, COUNT_OF(results));

        if (result < 0 || take_word(&at, (const char *const[]){"="}, 1) < 0)
            return false;

        int action = take_action(&at);
        if (action == ACTION_UNSET)
            return false;
        if (result == RESULT_DEFAULT)
            replace_actions(control, ACTION_UNSET, action);
        else
            control->after[result] = action;
    }
    return true;
}

bool control_parse(const char *field, struct control *control)
{
    static const char *const keywords[][2] = {
        {"required", "success=ok new_authtok_reqd=ok ignore=ignore default=bad"},
        {"requisite", "success=ok new_authtok_reqd=ok ignore=ignore default=die"},
        {"sufficient", "success=done new_authtok_reqd=done default=ignore"},
        {"optional", "success=ok new_authtok_reqd=ok default=ignore"},
    };

    for (size_t i = 0; i < COUNT_OF(keywords); i++)
        if (strcasecmp(field, keywords[i][0]) == 0)
            field = keywords[i][1];
    for (int result = 0; result < RESULTS; result++)
        control->after[result] = ACTION_UNSET;

    bool valid = parse_pairs(field, control);
    for (int result = 0; result < RESULTS; result++)
        if (!valid || control->after[result] == ACTION_UNSET)
            control->after[result] = ACTION_BAD;
    return valid;
}
