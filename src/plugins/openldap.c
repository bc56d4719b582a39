/* SPDX-License-Identifier: BSD-3-Clause */
/* The check module for the ppolicy overlay of OpenLDAP 2.5 and 2.6. See bloompw-openldap(8). */
#include "plugins/record.h"

#include <ldap.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>
#include <strings.h>

/* slapd's header is not installed, so these are the first members of its structures. */
struct description {
    void *next, *type;
    struct berval name;
};

struct attribute {
    const struct description *description;
    const struct berval *values, *normal_values;
    unsigned count, flags;
    const struct attribute *next;
};

struct entry {
    unsigned long id;
    struct berval name, normal_name;
    const struct attribute *attributes;
};

__attribute__((visibility("default"))) int check_password(const char *password, void *message,
                                                          const struct entry *entry,
                                                          const struct berval *argument);

enum { NAMES_SIZE = 1024, OVERRIDES_MAX = 32 };

/* Appends the attribute's first value, after a comma as in a GECOS field. */
static void append(char names[NAMES_SIZE], const struct entry *entry, const char *name)
{
    size_t used = strlen(names);

    for (const struct attribute *at = entry ? entry->attributes : NULL; at; at = at->next)
        if (at->count > 0 && strcasecmp(at->description->name.bv_val, name) == 0)
            snprintf(names + used, NAMES_SIZE - used, "%s%.*s", used ? "," : "",
                     (int)at->values[0].bv_len, at->values[0].bv_val);
}

/* pwdCheckModuleArg holds options, with white space between them. */
static bloompw_policy *open_policy(const struct berval *argument)
{
    char *text = argument ? strndup(argument->bv_val, argument->bv_len) : strdup(""), *rest;
    const char *overrides[OVERRIDES_MAX + 1];
    bloompw_policy *policy = NULL;

    for (int i = 0; text && i <= OVERRIDES_MAX; i++) {
        overrides[i] = strtok_r(i == 0 ? text : NULL, " \t\r\n", &rest);
        if (!overrides[i]) {
            policy = bloompw_open(NULL, overrides);
            break;
        }
    }
    free(text);
    return policy;
}

/*
 * 2.5 passes a null pointer, to be replaced by a string that it frees. 2.6 passes a buffer, whose
 * first member is its size. So one file serves both, and outlasts an upgrade of slapd.
 */
static void tell(void *message, const char *reason)
{
    struct berval *buffer = message;
    char text[256];
    ber_len_t size;

    snprintf(text, sizeof text, "Password refused: %s", reason);
    memcpy(&size, message, sizeof size);
    if (size == 0)
        *(char **)message = strdup(text);
    else
        snprintf(buffer->bv_val, size, "%s", text);
}

int check_password(const char *password, void *message, const struct entry *entry,
                   const struct berval *argument)
{
    char user[NAMES_SIZE] = "", names[NAMES_SIZE] = "";

    append(user, entry, "uid");
    append(names, entry, "cn");
    append(names, entry, "displayName");
    append(names, entry, "gecos");

    bloompw_policy *policy = open_policy(argument);
    bloompw_verdict *verdict = bloompw_judge(policy, password, user, names, NULL);
    int result = bloompw_verdict_permits(verdict) ? LDAP_SUCCESS : LDAP_OTHER;

    record_verdict(verdict, "openldap", user);
    if (result != LDAP_SUCCESS)
        tell(message, bloompw_verdict_message(verdict));
    bloompw_verdict_free(verdict);
    bloompw_close(policy);
    return result;
}
