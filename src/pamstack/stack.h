/* SPDX-License-Identifier: BSD-3-Clause */
/* A PAM service's stacks, read as libpam reads them, mistakes and all. See pam.conf(5). */
#ifndef BLOOMPW_PAMSTACK_STACK_H
#define BLOOMPW_PAMSTACK_STACK_H

#include "policy/stringlist.h"
#include "util/report.h"

#include <security/_pam_types.h>

enum { RESULTS = 32 };

/* A positive action skips that many rules. */
enum {
    ACTION_IGNORE = 0,
    ACTION_OK = -1,
    ACTION_DONE = -2,
    ACTION_BAD = -3,
    ACTION_DIE = -4,
    ACTION_RESET = -5,
};

/* A rule's control field: what libpam does after each result of its module. */
struct control {
    int after[RESULTS];
};

/* False if libpam would reject the field, and then every action is "bad", as it is there. */
bool control_parse(const char *field, struct control *control);

enum { DIRECTORIES_MAX = 4 };

/* The points on which builds of libpam read their files differently. */
struct dialect {
    const char *directories[DIRECTORIES_MAX + 1]; /* of services, in order; ends with NULL */
    bool is_debian;                               /* has "@include"; includes from one directory */
    bool has_line_buffer;                         /* before 1.6: lines are cut at 1023 bytes */
    bool tries_lib_security;                      /* for modules, beside its own directory */
    const char *confdir;                          /* optional: stands for /etc/pam.d */
};

/* Every directory that some libpam reads services from. Ends with NULL. */
extern const char *const known_directories[];

/* The dialect of the libpam that is installed. */
struct dialect installed_dialect(void);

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
    char *question;  /* of a condition: alike for all lines that ask the same */
    bool is_negated; /* the line succeeds where the answer is no */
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

/* Adds the host's services in order, but not backups, or files that only serve as includes. */
void list_services(const struct dialect *dialect, struct string_list *names);

/* Is the service's program known to change passwords, with rules of its own for that or not? */
bool changes_passwords(const char *service);

#endif
