/* SPDX-License-Identifier: BSD-3-Clause */
#include "audit/sharing.h"

#include "util/memory.h"

#include <stdlib.h>
#include <string.h>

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
    return hash->scheme && hash->result != RESULT_EMPTY && hash->result != RESULT_UNKNOWN_SCHEME &&
           hash->result != RESULT_LOCKED;
}

void number_groups(const struct targets *targets, struct accounts *accounts)
{
    size_t *earlier AUTO_FREE = allocate(accounts->count, sizeof *earlier);
    size_t *members AUTO_FREE = allocate(accounts->count, sizeof *members);
    uint32_t groups = 0;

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
        size_t first = first_of_group(earlier, i);

        if (members[first] > 1)
            accounts->items[i].group = first == i ? ++groups : accounts->items[first].group;
    }
}

/* An account, or the first of a group, by the hash that takes the longest. */
struct load {
    const struct hash *hash; /* NULL if there is nothing to try */
    size_t account;
};

static int compare_hashes(const struct hash *a, const struct hash *b)
{
    if (!a || !b)
        return (a != NULL) - (b != NULL);
    if (a->scheme->speed != b->scheme->speed)
        return a->scheme->speed % SPEEDS < b->scheme->speed % SPEEDS ? -1 : 1;
    if (a->scheme != b->scheme)
        return strcmp(a->scheme->name, b->scheme->name);
    return (a->work > b->work) - (a->work < b->work);
}

/* The heaviest first. */
static int compare_loads(const void *a, const void *b)
{
    const struct load *first = a, *second = b;
    int order = compare_hashes(second->hash, first->hash);

    return order != 0 ? order
                      : (first->account > second->account) - (first->account < second->account);
}

static struct load load_of(const struct accounts *accounts, size_t place)
{
    const struct audited *account = &accounts->items[place];
    struct load load = {.account = place};

    for (size_t i = 0; i < account->hash_count; i++)
        if (is_open(account->hashes[i]) && compare_hashes(account->hashes[i], load.hash) > 0)
            load.hash = account->hashes[i];
    return load;
}

/* The part that has the least of this scheme's work. Among equals, they take turns. */
static unsigned lightest_part(const double *work, unsigned parts, unsigned last)
{
    unsigned lightest = (last + 1) % parts;

    for (unsigned i = 2; i <= parts; i++)
        if (work[(last + i) % parts] < work[lightest])
            lightest = (last + i) % parts;
    return lightest;
}

void keep_part(struct accounts *accounts, unsigned part, unsigned parts)
{
    struct load *loads AUTO_FREE = allocate(accounts->count, sizeof *loads);
    size_t *first_of AUTO_FREE = allocate(accounts->count + 1, sizeof *first_of);
    bool *is_kept AUTO_FREE = allocate(accounts->count, sizeof *is_kept);
    double *work AUTO_FREE = allocate(parts, sizeof *work);
    size_t count = 0, groups = 0;
    unsigned chosen = parts - 1;

    for (size_t i = 0; i < accounts->count; i++) {
        if (accounts->items[i].group > groups)
            first_of[++groups] = i;
        if (accounts->items[i].group == 0 || first_of[accounts->items[i].group] == i)
            loads[count++] = load_of(accounts, i);
    }
    qsort(loads, count, sizeof *loads, compare_loads);
    for (size_t i = 0; i < count; i++) {
        const struct hash *hash = loads[i].hash, *before = i > 0 ? loads[i - 1].hash : NULL;

        if (before && (!hash || before->scheme != hash->scheme))
            memset(work, 0, parts * sizeof *work);
        chosen = lightest_part(work, parts, chosen);
        work[chosen] += hash ? hash->work : 1;
        is_kept[loads[i].account] = chosen + 1 == part;
    }
    for (size_t i = 0; i < accounts->count; i++)
        if (accounts->items[i].group > 0)
            is_kept[i] = is_kept[first_of[accounts->items[i].group]];
    accounts_keep(accounts, is_kept);
}

static bool is_hidden_by_salt(const struct audited *account)
{
    bool has_salt = false;

    for (size_t i = 0; i < account->hash_count; i++) {
        const struct hash *hash = account->hashes[i];

        if (!is_password(hash))
            continue;
        if (hash->scheme->speed != SPEED_SALTED && hash->scheme->speed != SPEED_ITERATED)
            return false;
        has_salt = true;
    }
    return has_salt;
}

static int compare_members(const void *a, const void *b)
{
    const struct audited *first = *(const struct audited *const *)a,
                         *second = *(const struct audited *const *)b;

    if (first->group != second->group)
        return first->group < second->group ? -1 : 1;
    return (first > second) - (first < second);
}

struct sharing settle_sharing(const struct targets *targets, struct accounts *accounts)
{
    struct sharing sharing = {.members = allocate(accounts->count, sizeof(struct audited *))};
    uint32_t last_group = 0;

    for (size_t i = 0; i < accounts->count; i++)
        last_group = accounts->items[i].group > last_group ? accounts->items[i].group : last_group;

    bool *is_real AUTO_FREE = allocate((size_t)last_group + 1, sizeof *is_real);

    for (const struct target *target = targets->items; target < targets->items + targets->count;
         target++) {
        const struct audited *first = target->uses[0].account;

        if (is_password(target->hash) && target->uses[target->use_count - 1].account != first) {
            sharing.groups += !is_real[first->group];
            is_real[first->group] = true;
        }
    }
    for (size_t i = 0; i < accounts->count; i++) {
        struct audited *account = &accounts->items[i];

        if (!is_real[account->group])
            account->group = 0;
        if (account->group > 0)
            sharing.members[sharing.sharers++] = account;
        sharing.hidden += account->group == 0 && is_hidden_by_salt(account);
    }
    qsort(sharing.members, sharing.sharers, sizeof(struct audited *), compare_members);
    return sharing;
}

size_t end_of_group(const struct sharing *sharing, size_t first)
{
    size_t end = first;

    while (end < sharing->sharers && sharing->members[end]->group == sharing->members[first]->group)
        end++;
    return end;
}
