/* SPDX-License-Identifier: BSD-3-Clause */
/* libpam's walk through a stack, over every way in which its modules and its user could act. */
#ifndef BLOOMPW_PAMSTACK_DISPATCH_H
#define BLOOMPW_PAMSTACK_DISPATCH_H

#include "pamstack/stack.h"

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

#endif
