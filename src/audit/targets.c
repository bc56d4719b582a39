/* SPDX-License-Identifier: BSD-3-Clause */
#include "audit/targets.h"

#include "util/memory.h"

#include <stdlib.h>

static int compare_uses(const void *a, const void *b)
{
    const struct use_of_hash *first = a, *second = b;
    int order = hash_compare(first->hash, second->hash);

    if (order != 0)
        return order;
    return (first->account > second->account) - (first->account < second->account);
}

void targets_gather(struct targets *targets, struct accounts *accounts)
{
    size_t room = 1, count = 0;

    for (size_t i = 0; i < accounts->count; i++)
        room += accounts->items[i].hash_count;
    *targets = (struct targets){.uses = allocate(room, sizeof *targets->uses),
                                .items = allocate(room, sizeof *targets->items)};
    for (size_t i = 0; i < accounts->count; i++) {
        struct audited *account = &accounts->items[i];

        for (size_t j = 0; j < account->hash_count; j++)
            if (account->hashes[j]->scheme && account->hashes[j]->result == RESULT_UNFINISHED)
                targets->uses[count++] = (struct use_of_hash){account->hashes[j], account};
    }
    qsort(targets->uses, count, sizeof *targets->uses, compare_uses);
    for (const struct use_of_hash *use = targets->uses; use < targets->uses + count; use++) {
        if (use == targets->uses || hash_compare(use[-1].hash, use->hash) != 0)
            targets->items[targets->count++] = (struct target){.hash = use->hash, .uses = use};
        targets->items[targets->count - 1].use_count++;
    }
}

size_t end_of_scheme(const struct targets *targets, size_t first)
{
    size_t end = first;

    while (end < targets->count &&
           targets->items[end].hash->scheme == targets->items[first].hash->scheme)
        end++;
    return end;
}

void targets_share_results(const struct targets *targets)
{
    for (const struct target *target = targets->items; target < targets->items + targets->count;
         target++) {
        for (size_t i = 1; i < target->use_count; i++) {
            target->uses[i].hash->result = target->hash->result;
            target->uses[i].hash->finder = target->hash->finder;
            target->uses[i].hash->lacks_memory = target->hash->lacks_memory;
        }
    }
}

void targets_free(struct targets *targets)
{
    free(targets->uses);
    free(targets->items);
}
