/* SPDX-License-Identifier: BSD-3-Clause */
/* The check module for the ppolicy overlay of OpenLDAP 2.5 and 2.6. See bloompw-openldap(8). */
#include "plugins/log.h"
#include "plugins/names.h"

#include <ldap.h>
#include <pthread.h>
#include <stdbool.h>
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

enum { OVERRIDES_MAX = 32, KEPT_MAX = 8 };

/* Policies by their argument. This file is never unloaded, so they last from change to change. */
static struct {
    char *argument;
    bloompw_policy *policy;
} kept[KEPT_MAX];
static pthread_mutex_t kept_lock = PTHREAD_MUTEX_INITIALIZER;

/* With any options, as in "cn;lang-de". */
static bool is_named(const struct attribute *attribute, const char *name)
{
    const char *own = attribute->description->name.bv_val;

    return strcspn(own, ";") == strlen(name) && strncasecmp(own, name, strlen(name)) == 0;
}

static bool holds_names(const struct attribute *attribute)
{
    static const char *const sources[] = {"uid",  "cn",          "sn",    "givenName",
                                          "mail", "displayName", "gecos", NULL};

    for (const char *const *source = sources; *source; source++)
        if (is_named(attribute, *source))
            return true;
    return false;
}

/* The first uid goes to `user`, and the other names to `others`. False without memory. */
static bool gather_names(const struct entry *entry, struct names *user, struct names *others)
{
    for (const struct attribute *at = entry ? entry->attributes : NULL; at; at = at->next) {
        for (unsigned i = 0; holds_names(at) && i < at->count; i++) {
            if (is_named(at, "uid") && user->size == 0)
                names_add(user, at->values[i].bv_val, at->values[i].bv_len);
            else
                names_add(others, at->values[i].bv_val, at->values[i].bv_len);
        }
    }
    return !user->out_of_memory && !others->out_of_memory;
}

/* pwdCheckModuleArg holds options, with white space between them. */
static bloompw_policy *open_policy(const char *argument, char why[RECORD_TEXT_SIZE])
{
    char *text = strdup(argument), *rest;
    const char *overrides[OVERRIDES_MAX + 1];
    bloompw_policy *policy = NULL;

    if (text)
        snprintf(why, RECORD_TEXT_SIZE, "pwdCheckModuleArg has over %d options", OVERRIDES_MAX);
    for (int i = 0; text && i <= OVERRIDES_MAX; i++) {
        overrides[i] = strtok_r(i == 0 ? text : NULL, " \t\r\n", &rest);
        if (!overrides[i]) {
            policy = bloompw_open_explained(NULL, overrides, why, RECORD_TEXT_SIZE);
            break;
        }
    }
    free(text);
    return policy;
}

/* Takes over `argument`. The caller closes a policy that is not kept. */
static bloompw_policy *policy_for(char *argument, bool *is_kept, char why[RECORD_TEXT_SIZE])
{
    size_t i = 0;

    pthread_mutex_lock(&kept_lock);
    while (i < KEPT_MAX && kept[i].policy && strcmp(kept[i].argument, argument) != 0)
        i++;

    bloompw_policy *policy =
        i < KEPT_MAX && kept[i].policy ? kept[i].policy : open_policy(argument, why);
    *is_kept = policy && i < KEPT_MAX;
    if (*is_kept && !kept[i].policy) {
        kept[i].policy = policy;
        kept[i].argument = argument;
    } else {
        free(argument);
    }
    pthread_mutex_unlock(&kept_lock);
    return policy;
}

/*
 * 2.5 passes a null pointer, to be replaced by a string that it frees. 2.6 passes a buffer, whose
 * first member is its size. So one file serves both, and outlasts an upgrade of slapd.
 */
static void tell(void *message, const char *text)
{
    struct berval *buffer = message;
    ber_len_t size;

    memcpy(&size, message, sizeof size);
    if (size == 0)
        *(char **)message = strdup(text);
    else
        snprintf(buffer->bv_val, size, "%s", text);
}

int check_password(const char *password, void *message, const struct entry *entry,
                   const struct berval *argument)
{
    struct names own = {.size = 0}, others = {.size = 0};
    bool has_names = gather_names(entry, &own, &others);
    const char *user = names_text(&own);
    char text[RECORD_TEXT_SIZE] = "out of memory";
    char *options =
        argument && argument->bv_val ? strndup(argument->bv_val, argument->bv_len) : strdup("");
    bool is_kept = false;
    bloompw_policy *policy = options ? policy_for(options, &is_kept, text) : NULL;
    bloompw_verdict *verdict =
        has_names ? bloompw_judge(policy, password, user, names_text(&others), NULL) : NULL;
    int result = bloompw_verdict_permits(verdict) ? LDAP_SUCCESS : LDAP_OTHER;

    if (policy)
        record_verdict(verdict, "openldap", user);
    else
        record_denial(text, "openldap", user);
    if (result != LDAP_SUCCESS)
        tell(message, refusal_text(verdict, text));
    bloompw_verdict_free(verdict);
    if (!is_kept)
        bloompw_close(policy);
    free(own.text);
    free(others.text);
    return result;
}
