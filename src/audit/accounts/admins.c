/* SPDX-License-Identifier: BSD-3-Clause */
#include "audit/accounts/admins.h"

#include "filter/bytes.h"
#include "lists/span.h"
#include "util/memory.h"

#include <stdlib.h>
#include <strings.h>

uint64_t member_key(enum naming naming, const char *name)
{
    char *plain AUTO_FREE = lower_copy(name);
    size_t size = 0;

    for (const char *at = plain; *at; at++)
        if (*at != ' ' || (size > 0 && plain[size - 1] != ','))
            plain[size++] = *at;
    return span_sum(naming, span_of(plain, size)) | 1;
}

void memberships_add(struct memberships *all, uint64_t group, uint64_t member)
{
    all->items = grow_array(all->items, all->count, sizeof *all->items);
    all->items[all->count++] = (struct membership){.group = group, .member = member};
}

/* A membership begins with its group's key. */
static int compare_keys(const void *a, const void *b)
{
    uint64_t first = *(const uint64_t *)a, second = *(const uint64_t *)b;

    return (first > second) - (first < second);
}

static void add_admin(struct memberships *all, uint64_t key)
{
    all->admins = grow_array(all->admins, all->admin_count, sizeof *all->admins);
    all->admins[all->admin_count++] = key;
}

void memberships_follow(struct memberships *all)
{
    if (all->count == 0)
        return;
    qsort(all->items, all->count, sizeof *all->items, compare_keys);
    add_admin(all, ADMINISTRATORS);
    for (size_t next = 0; next < all->admin_count; next++) {
        uint64_t group = all->admins[next];
        struct membership *at =
            bsearch(&group, all->items, all->count, sizeof *all->items, compare_keys);

        if (!at || at->is_followed)
            continue;
        while (at > all->items && at[-1].group == group)
            at--;
        for (; at < all->items + all->count && at->group == group; at++) {
            at->is_followed = true;
            add_admin(all, at->member);
        }
    }
    qsort(all->admins, all->admin_count, sizeof *all->admins, compare_keys);
}

bool is_administrator(const struct memberships *all, uint64_t member)
{
    return all->admins &&
           bsearch(&member, all->admins, all->admin_count, sizeof member, compare_keys);
}

void memberships_free(struct memberships *all)
{
    free(all->items);
    free(all->admins);
}

bool names_admin_group(const char *dn)
{
    static const char *const names[] = {"cn=Domain Admins,", "cn=Enterprise Admins,",
                                        "cn=Schema Admins,", "cn=Administrators,",
                                        "cn=admins,",        "cn=sudo,",
                                        "cn=wheel,"};

    for (size_t i = 0; i < COUNT_OF(names); i++)
        if (strncasecmp(dn, names[i], strlen(names[i])) == 0)
            return true;
    return false;
}

bool is_admin_rid(uint64_t rid)
{
    return rid == 512 || rid == 518 || rid == 519 || rid == 544;
}
