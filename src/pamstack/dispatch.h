/* SPDX-License-Identifier: BSD-3-Clause */
/* libpam's walk through a stack, over every way in which its modules and its user could act. */
#ifndef BLOOMPW_PAMSTACK_DISPATCH_H
#define BLOOMPW_PAMSTACK_DISPATCH_H

#include "pamstack/modules.h"

#include <stdint.h>

struct ending {
    int result;
    const struct rule *culprit; /* the rule that made it a failure, if one did */
    bool bad_jump;              /* by jumping past the end */
};

/* `run` plays a rule's module, and returns its result. */
struct ending dispatch(const struct stack *stack,
                       int (*run)(void *context, const struct rule *rule), void *context);

enum { CHOICES_MAX = 256 };

/*
 * Repeats a walk until choose() has given every combination of answers. Zero it, and use
 * `do { ... } while (choices_next(&choices))`.
 */
struct choices {
    uint8_t taken[CHOICES_MAX], ways[CHOICES_MAX];
    size_t known, used;
    unsigned walks;
    bool gave_up; /* there were too many */
};

/* A number below `ways`. The first walk gets 0 every time. */
unsigned choose(struct choices *choices, unsigned ways);

bool choices_next(struct choices *choices);

/* Success, or a failure for each different action that the rule has. */
int choose_result(struct choices *choices, const struct rule *rule);

/* A picky password is one that pam_bloompw takes and that other modules refuse. */
enum token { TOKEN_STRONG, TOKEN_COMMON, TOKEN_PICKY, TOKEN_NONE, TOKENS };

/* One password change, played through a stack. */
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
