/* SPDX-License-Identifier: BSD-3-Clause */
#include "pamstack/dispatch.h"

#ifdef FUZZING_BUILD_MODE_UNSAFE_FOR_PRODUCTION
enum { WALKS_MAX = 200 };
#else
enum { WALKS_MAX = 200000 };
#endif

enum impression { UNDECIDED, POSITIVE, NEGATIVE };

struct standing {
    enum impression impression;
    struct ending ending;
};

/* The last of the rules that follow `index` at `level` or deeper. */
static size_t last_within(const struct stack *stack, size_t index, int level)
{
    while (index + 1 < stack->count && stack->rules[index + 1].level >= level)
        index++;
    return index;
}

/* A substack counts as one rule. Returns the last rule that is skipped. */
static size_t jump(const struct stack *stack, size_t index, int count, struct standing *now)
{
    const struct rule *rule = &stack->rules[index];

    for (; count > 0 && index + 1 < stack->count && stack->rules[index + 1].level >= rule->level;
         count--)
        index = last_within(stack, index + 1, rule->level + 1);
    if (count > 0)
        *now = (struct standing){
            .impression = NEGATIVE,
            .ending = {.result = PAM_PERM_DENIED, .culprit = rule, .bad_jump = true}};
    return index;
}

/* Returns whether the (sub)stack ends here. */
static bool act(int action, int result, const struct rule *rule, struct standing *now)
{
    bool is_open = now->impression == UNDECIDED ||
                   (now->impression == POSITIVE && now->ending.result == PAM_SUCCESS);

    if ((action == ACTION_OK || action == ACTION_DONE) && is_open)
        *now = (struct standing){.impression = POSITIVE,
                                 .ending = {.result = result, .culprit = rule}};
    if ((action == ACTION_BAD || action == ACTION_DIE) && now->impression != NEGATIVE)
        *now = (struct standing){
            .impression = NEGATIVE,
            .ending = {.result = result == PAM_IGNORE ? PAM_PERM_DENIED : result, .culprit = rule}};
    return action == ACTION_DIE || (action == ACTION_DONE && now->impression == POSITIVE);
}

struct ending dispatch(const struct stack *stack,
                       int (*run)(void *context, const struct rule *rule), void *context)
{
    struct standing now = {.impression = UNDECIDED, .ending.result = PAM_PERM_DENIED};
    struct standing on_entry[SUBSTACK_LEVELS] = {now};
    int level = 0;

    for (size_t index = 0; index < stack->count; index++) {
        const struct rule *rule = &stack->rules[index];

        if (rule->level > level)
            on_entry[rule->level] = now;
        level = rule->level;
        if (rule->opens_substack)
            continue;

        int result = rule->fixed_result ? rule->fixed_result : run(context, rule);
        int action = rule->control.after[result];
        if (action == ACTION_RESET)
            now = on_entry[level];
        else if (action > 0)
            index = jump(stack, index, action, &now);
        else if (act(action, result, rule, &now))
            index = last_within(stack, index, level);
    }
    if (now.ending.result == PAM_SUCCESS && now.impression != POSITIVE)
        now.ending.result = PAM_PERM_DENIED;
    return now.ending;
}

unsigned choose(struct choices *choices, unsigned ways)
{
    if (choices->used == CHOICES_MAX) {
        choices->gave_up = true;
        return 0;
    }
    if (choices->used == choices->known)
        choices->taken[choices->known++] = 0;
    choices->ways[choices->used] = (uint8_t)ways;
    return choices->taken[choices->used++];
}

bool choices_next(struct choices *choices)
{
    size_t last = choices->used;

    while (last > 0 && choices->taken[last - 1] + 1 == choices->ways[last - 1])
        last--;
    choices->known = last;
    choices->used = 0;
    if (last == 0)
        return false;
    choices->taken[last - 1]++;
    choices->gave_up |= ++choices->walks == WALKS_MAX;
    return !choices->gave_up;
}

int choose_result(struct choices *choices, const struct rule *rule)
{
    int results[RESULTS] = {PAM_SUCCESS};
    unsigned count = 1;

    for (int result = PAM_SUCCESS + 1; result < PAM_INCOMPLETE; result++) {
        bool is_new = result != PAM_NEW_AUTHTOK_REQD;

        for (unsigned i = 1; i < count; i++)
            is_new &= rule->control.after[results[i]] != rule->control.after[result];
        if (is_new)
            results[count++] = result;
    }
    return results[choose(choices, count)];
}
