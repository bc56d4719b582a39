/* SPDX-License-Identifier: BSD-3-Clause */
#include "site/run.h"

#include "site/stage.h"
#include "util/string_lists.h"

/* Drops one list after another that cannot be read. Any other failure is that of all its lists. */
static void work_through(struct plan *plan, struct step *step, step_work *work,
                         struct header *header)
{
    for (size_t told = 0; step->action != ACTION_NONE;) {
        struct staged staged AUTO(staged_free) = work(plan, step, told);

        for (size_t i = 0; i < staged.unread_members.count; i++) {
            struct error error = {.text = ""};

            error_set(&error, "%s: %s", staged.unread_members.items[i], staged.causes.items[i]);
            site_fail(&plan->site, staged.unread_members.items[i], &error);
        }
        *header = staged.header;
        if (!staged.failure.text[0])
            return;
        if (staged.failure.input == 0) {
            plan_without_step(plan, step, &staged.failure);
        } else {
            told = staged.failure.input - 1;
            plan_without_list(plan, step, told, &staged.failure);
        }
    }
}

bool carry_out(struct plan *plan, uint64_t stamp, const struct publisher *publisher,
               struct error *error)
{
    struct header *headers AUTO_FREE = allocate(plan->count, sizeof *headers);
    const char *lists = plan->setup->lists;

    for (size_t i = 0; i < plan->count; i++)
        work_through(plan, &plan->steps[i], stage_step, &headers[i]);
    /* An entry may have moved to a list that had been read already. */
    if (!plan_holds_all(plan) && stamp_of(lists) != stamp) {
        struct error change = {.text = ""};

        error_set(&change, "%s: " CHANGED_MEANWHILE, lists);
        site_fail(&plan->site, lists, &change);
    }

    bool ok = publish(plan, headers, publisher, error);

    discard_staged(plan->setup->filters);
    return ok;
}

void show_plan(struct plan *plan, const struct publisher *publisher)
{
    struct string_list unbacked AUTO(list_clear) = {.count = 0};
    struct header header;

    for (size_t i = 0; i < plan->count; i++)
        work_through(plan, &plan->steps[i], read_step, &header);
    for (size_t i = 0; i < plan->count; i++)
        if (plan->steps[i].action == ACTION_BUILD)
            publisher->announce(publisher->context, plan->steps[i].path, &header);
    if (plan_holds_all(plan))
        return;
    plan_list_unbacked(plan, &unbacked);
    for (size_t i = 0; i < unbacked.count; i++) {
        char *path AUTO_FREE = format_string("%s/%s", plan->setup->filters, unbacked.items[i]);

        publisher->announce(publisher->context, path, NULL);
    }
    plan_tell_if_emptied(plan, unbacked.count);
}
