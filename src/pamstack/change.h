/* SPDX-License-Identifier: BSD-3-Clause */
/* One password change, played through a stack. */
#ifndef BLOOMPW_PAMSTACK_CHANGE_H
#define BLOOMPW_PAMSTACK_CHANGE_H

#include "pamstack/dispatch.h"
#include "pamstack/modules.h"

/* A picky password is one that pam_bloompw takes and that other modules refuse. */
enum token { TOKEN_STRONG, TOKEN_COMMON, TOKEN_PICKY, TOKEN_NONE, TOKENS };

struct change {
    /* The caller sets these three. */
    struct choices *choices;
    const struct module_kind *home; /* the storer that knows the user; NULL if all do */
    bool is_hostile;                /* the user types anything, and any module may fail */

    enum token token;
    bool has_old_token;
    const struct rule *prompter; /* that got the token */
    const struct rule *ours;     /* the last pam_bloompw that ran */
    bool ours_refused;
    const struct rule *starved; /* the first that needed a token and found none */
    const struct rule *stored_strong;
    const struct rule *late_checker; /* can still fail the change after that */

    /* If a common password was stored: by whom, and the three above as they stood then. */
    struct leak {
        const struct rule *storer, *prompter, *ours;
        bool ours_refused;
    } leak;
};

/* Both of pam_chauthtok()'s passes. `wanted` is the kind of storer to note in `stored_strong`. */
struct ending play_change(struct change *change, const struct stack *stack,
                          const struct module_kind *wanted);

#endif
