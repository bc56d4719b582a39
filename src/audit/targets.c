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

        for (size_t j = 0; j < account->hash_count && !account->is_disabled; j++)
            if (account->hashes[j]->scheme)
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
        }
    }
}

void targets_free(struct targets *targets)
{
    free(targets->uses);
    free(targets->items);
}

/* Each account points to an earlier one of its group, and the first to itself. */
static size_t first_of_group(size_t *earlier, size_t account)
{
    while (earlier[account] != account)
        account = earlier[account] = earlier[earlier[account]];
    return account;
}

static void join(size_t *earlier, size_t a, size_t b)
{
    a = first_of_group(earlier, a);
    b = first_of_group(earlier, b);
    if (a < b)
        earlier[b] = a;
    else
        earlier[a] = b;
}

static bool is_password(const struct hash *hash)
{
    return hash->scheme && hash->result != RESULT_EMPTY && hash->result != RESULT_UNKNOWN_SCHEME;
}

static bool is_hidden_by_salt(const struct audited *account)
{
    bool has_salt = false;

    for (size_t i = 0; i < account->hash_count && !account->is_disabled; i++) {
        const struct hash *hash = account->hashes[i];
        bool is_salted = hash->scheme && (hash->scheme->speed == SPEED_SALTED ||
                                          hash->scheme->speed == SPEED_ITERATED);

        if (is_password(hash) && !is_salted)
            return false;
        has_salt |= is_password(hash) || hash->result == RESULT_TOO_COSTLY;
    }
    return has_salt;
}

struct sharing find_sharing(const struct targets *targets, struct accounts *accounts)
{
    size_t *earlier AUTO_FREE = allocate(accounts->count + 1, sizeof *earlier);
    size_t *members AUTO_FREE = allocate(accounts->count + 1, sizeof *members);
    struct sharing sharing = {.groups = 0};

    for (size_t i = 0; i < accounts->count; i++)
        earlier[i] = i;
    for (const struct target *target = targets->items; target < targets->items + targets->count;
         target++)
        for (size_t i = 1; i < target->use_count && is_password(target->hash); i++)
            join(earlier, (size_t)(target->uses[0].account - accounts->items),
                 (size_t)(target->uses[i].account - accounts->items));
    for (size_t i = 0; i < accounts->count; i++)
        members[first_of_group(earlier, i)]++;
    for (size_t i = 0; i < accounts->count; i++) {
        struct audited *account = &accounts->items[i];
        size_t first = first_of_group(earlier, i);

        if (members[first] == 1) {
            sharing.hidden += is_hidden_by_salt(account);
            continue;
        }
        account->group = first == i ? ++sharing.groups : accounts->items[first].group;
        sharing.sharers++;
    }
    return sharing;
}
