/* SPDX-License-Identifier: BSD-3-Clause */
/*
 * pam_pwquality's settings, read as libpwquality 1.4.5 reads them. That library may be gone by the
 * time that they are wanted, and it does not tell what was set, or where.
 */
#ifndef BLOOMPW_PAMSTACK_PWQUALITY_H
#define BLOOMPW_PAMSTACK_PWQUALITY_H

#include "pamstack/stack.h"
#include "policy/stringlist.h"

#define PWQUALITY_MODULE "pam_pwquality.so"
#define PWQUALITY_CONF "/etc/security/pwquality.conf"

enum pwquality_name {
    /* We have an equivalent of these. */
    PWQ_MINLEN,
    PWQ_BADWORDS,
    PWQ_USERCHECK,
    PWQ_GECOSCHECK,
    PWQ_ENFORCING,
    PWQ_ENFORCE_FOR_ROOT,
    PWQ_LOCAL_USERS_ONLY,
    PWQ_RETRY,
    PWQ_AUTHTOK_TYPE,
    /* And none of these. */
    PWQ_MINCLASS,
    PWQ_DCREDIT,
    PWQ_UCREDIT,
    PWQ_LCREDIT,
    PWQ_OCREDIT,
    PWQ_DIFOK,
    PWQ_MAXREPEAT,
    PWQ_MAXCLASSREPEAT,
    PWQ_MAXSEQUENCE,
    PWQ_USERSUBSTR,
    PWQ_DICTCHECK,
    PWQ_DICTPATH,
    PWQ_NAMES,
};

extern const char *const pwquality_names[PWQ_NAMES];

/* Zero it to start. */
struct pwquality {
    struct pwquality_value {
        char *text, *place; /* NULL while it has its default */
        int number;
    } of[PWQ_NAMES];
    char *stopped_at; /* the line at which libpwquality gives up on all further lines; or NULL */
};

/* Reads PATH.d and PATH, and then the module's line, which may be NULL. Only the usual PATH may be
 * absent. */
bool pwquality_read(struct pwquality *settings, const char *path, const struct rule *rule,
                    struct error *error);

/* Does it set a rule, beyond its default, of which we have no equivalent? */
bool pwquality_has_own_rule(const struct pwquality *settings, enum pwquality_name name);

/* Sorts the words of badwords into those that it bans, and those that are too short for it. */
void pwquality_words(const struct pwquality *settings, struct string_list *banned,
                     struct string_list *ignored);

void pwquality_free(struct pwquality *settings);

#endif
