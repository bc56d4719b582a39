/* SPDX-License-Identifier: BSD-3-Clause */
/* A PAM service's stacks, read as libpam reads them, mistakes and all. See pam.conf(5). */
#ifndef BLOOMPW_PAMSTACK_STACK_H
#define BLOOMPW_PAMSTACK_STACK_H

#include "pamstack/control.h"
#include "pamstack/dialect.h"
#include "util/report.h"

enum stack_type { STACK_AUTH, STACK_ACCOUNT, STACK_PASSWORD, STACK_SESSION, STACK_TYPES };

enum { SUBSTACK_LEVELS = 16 };

struct rule {
    char *place;        /* "file:line" */
    char *text;         /* owns the strings below */
    const char *module; /* NULL if the rule runs none */
    const char **argv;
    int argc;
    struct control control;
    int level;           /* of substacks */
    bool opens_substack; /* whose rules follow, one level deeper */
    int fixed_result;    /* if not 0, the rule always gives this, because of its flaw */
    char *flaw;          /* what libpam objects to, or NULL */

    /* modules_identify() fills these. */
    const struct module_kind *kind;
    bool needs_token, retries;
};

struct stack {
    struct rule *rules;
    size_t count;
    bool from_other; /* the service has no rules of this type */
};

struct pam_service {
    struct stack stacks[STACK_TYPES];
    bool has_file;
    struct string_list included; /* the paths of the files that its own file draws on */
};

/* False where pam_start() would fail. Call service_free() whatever the outcome. */
bool service_read(struct pam_service *service, const struct dialect *dialect, const char *name,
                  struct error *error);

void service_free(struct pam_service *service);

/* Is the rule's module this file, by any path? */
bool rule_is(const struct rule *rule, const char *module);

/* Does this result of its module make the whole stack fail? */
static inline bool fails_stack(const struct rule *rule, int result)
{
    return rule->control.after[result] == ACTION_BAD || rule->control.after[result] == ACTION_DIE;
}

bool rule_has(const struct rule *rule, const char *argument);

#endif
