/* SPDX-License-Identifier: BSD-3-Clause */
/* Who is in a group of administrators, directly or through other groups. */
#ifndef BLOOMPW_AUDIT_ACCOUNTS_ADMINS_H
#define BLOOMPW_AUDIT_ACCOUNTS_ADMINS_H

#include <stdbool.h>
#include <stddef.h>
#include <stdint.h>

/* The ways in which a group can name a member. */
enum naming { BY_DN, BY_LOGIN, BY_GROUP_ID };

/* A number that stands for an entry, whatever the case and the blanks of its name. */
uint64_t member_key(enum naming naming, const char *name);

/* Stands for all groups of administrators: make each a member of it. */
#define ADMINISTRATORS 0

/* Zero it to start. */
struct memberships {
    struct membership {
        uint64_t group, member;
        bool is_followed;
    } * items;
    size_t count;
    uint64_t *admins; /* from memberships_follow() */
    size_t admin_count;
};

void memberships_add(struct memberships *all, uint64_t group, uint64_t member);

/* Call it once, after the last memberships_add(). */
void memberships_follow(struct memberships *all);

bool is_administrator(const struct memberships *all, uint64_t member);

void memberships_free(struct memberships *all);

/* Does the DN begin with the name of a group of administrators that a system comes with? */
bool names_admin_group(const char *dn);

/* The same by its number, which is alike in every language. */
bool is_admin_rid(uint64_t rid);

#endif
