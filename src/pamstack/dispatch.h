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

/*
 * pam_bloompw refuses only a common password. A picky one is refused by every other module that has
 * rules, and a used one only by the checkers among them.
 */
enum token { TOKEN_STRONG, TOKEN_COMMON, TOKEN_PICKY, TOKEN_USED, TOKEN_NONE, TOKENS };

enum mischief {
    NO_MISCHIEF, /* the user types a strong password */
    ANY_TYPING,
    ANY_FAILURE, /* the user types anything, and any module may fail at any time */
};

enum { QUESTIONS_MAX = 32 };

/* One password change, played through a stack. */
struct change {
    /* The caller sets these three. */
    struct choices *choices;
    const struct module_kind *home; /* the storer that knows the user; NULL if all do */
    enum mischief mischief;

    /* What the conditions have found out about the user. */
    struct {
        const struct rule *rule;
        bool holds;
    } answers[QUESTIONS_MAX];
    size_t answer_count;

    /* Our module's watch on the conversation; see pam/watch.h. */
    struct {
        bool has_begun, saw_prompt, reviews, bars;
    } watch;

    enum token token;
    bool has_old_token;
    const struct rule *prompter; /* that got the token */
    const struct rule *checker; /* the last other checker that ran, or a pam_bloompw that refused */
    const struct rule *overruled; /* one that refused the token, or ran before it was typed */
    const struct rule *ours;      /* the last pam_bloompw that ran */
    bool ours_refused;
    const struct rule *starved; /* the first that needed a token and found none */
    const struct rule *stored_strong;
    const struct rule *late_checker; /* can still fail the change after that */

    /* The first storing of any password, of an overruled one, and of a common one. */
    struct storing {
        const struct rule *storer, *prompter, *overruled, *ours;
        bool ours_refused;
    } stored, undone, leak;
};

/* Both of pam_chauthtok()'s passes. `wanted` is the kind of storer to note in `stored_strong`. */
struct ending play_change(struct change *change, const struct stack *stack,
                          const struct module_kind *wanted);

#endif
