/* SPDX-License-Identifier: BSD-3-Clause */
/* The password quality plug-in for MIT Kerberos. See bloompw-krb5(8). */
#include "plugins/log.h"
#include "policy/account.h"

#include <errno.h>
#include <kadm5/admin.h>
#include <krb5/pwqual_plugin.h>
#include <stdio.h>
#include <stdlib.h>

__attribute__((visibility("default"))) krb5_error_code
pwqual_bloompw_initvt(krb5_context context, int major, int minor, krb5_plugin_vtable table);

static krb5_error_code open_policy(krb5_context context, const char *dictionary,
                                   krb5_pwqual_moddata *data)
{
    (void)context;
    (void)dictionary;
    *data = (krb5_pwqual_moddata)bloompw_open(NULL, NULL);
    return *data ? 0 : ENOMEM;
}

/*
 * kadmind shows the user a fixed text for each code, never a plug-in's own. Its text for a short
 * password quotes the principal's policy, which would be the wrong number.
 */
static krb5_error_code code_for(const bloompw_verdict *verdict, const char *policy_name)
{
    enum bloompw_reason reason = bloompw_verdict_reason(verdict);

    if (bloompw_verdict_permits(verdict))
        return 0;
    if (reason == BLOOMPW_REASON_SHORT)
        return policy_name ? KADM5_PASS_Q_GENERIC : KADM5_PASS_Q_TOOSHORT;
    return reason == BLOOMPW_REASON_NONE || reason == BLOOMPW_REASON_LONG ? KADM5_PASS_Q_GENERIC
                                                                          : KADM5_PASS_Q_DICT;
}

/* As in a GECOS field: the local account's, the realm, and each instance. The caller frees it. */
static char *names_of(krb5_const_principal principal, const char *gecos)
{
    char *names = NULL;
    size_t size;
    FILE *stream = open_memstream(&names, &size);

    if (!stream)
        return NULL;
    fprintf(stream, "%s,%.*s", gecos, (int)principal->realm.length, principal->realm.data);
    for (krb5_int32 i = 1; i < principal->length; i++)
        fprintf(stream, ",%.*s", (int)principal->data[i].length, principal->data[i].data);
    fclose(stream);
    return names;
}

static bloompw_verdict *judge(bloompw_policy *policy, const char *password, const char *user,
                              krb5_const_principal principal)
{
    struct fault fault = {.kind = FAULT_NONE};
    char *gecos = account_gecos(user, &fault);

    /* The library then looks for itself, and knows what the settings make of a failure. */
    if (!principal || fault.kind != FAULT_NONE) {
        free(gecos);
        return bloompw_judge(policy, password, user, NULL, NULL);
    }

    char *names = names_of(principal, gecos ? gecos : "");
    bloompw_verdict *verdict = names ? bloompw_judge(policy, password, user, names, NULL) : NULL;
    free(names);
    free(gecos);
    return verdict;
}

static krb5_error_code check(krb5_context context, krb5_pwqual_moddata data, const char *password,
                             const char *policy_name, krb5_principal principal,
                             const char **languages)
{
    char user[256] = "", text[RECORD_TEXT_SIZE];

    (void)languages;
    if (principal && principal->length > 0)
        snprintf(user, sizeof user, "%.*s", (int)principal->data[0].length,
                 principal->data[0].data);

    bloompw_verdict *verdict = judge((bloompw_policy *)data, password, user, principal);
    krb5_error_code code = code_for(verdict, policy_name);

    record_verdict(verdict, "kerberos", user);
    if (code != 0)
        krb5_set_error_message(context, code, "%s", refusal_text(verdict, text));
    bloompw_verdict_free(verdict);
    return code;
}

static void close_policy(krb5_context context, krb5_pwqual_moddata data)
{
    (void)context;
    bloompw_close((bloompw_policy *)data);
}

krb5_error_code pwqual_bloompw_initvt(krb5_context context, int major, int minor,
                                      krb5_plugin_vtable table)
{
    (void)context;
    (void)minor;
    if (major != 1)
        return KRB5_PLUGIN_VER_NOTSUPP;
    *(krb5_pwqual_vtable)table = (struct krb5_pwqual_vtable_st){
        .name = "bloompw", .open = open_policy, .check = check, .close = close_policy};
    return 0;
}
