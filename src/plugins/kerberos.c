/* SPDX-License-Identifier: BSD-3-Clause */
/* The password quality plug-in for MIT Kerberos. See bloompw-krb5(8). */
#include "plugins/log.h"
#include "plugins/names.h"
#include "policy/account.h"

#include <errno.h>
#include <kadm5/admin.h>
#include <krb5/pwqual_plugin.h>
#include <stdlib.h>
#include <string.h>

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

/* The local account's GECOS, the realm, and each instance. False if the first is not known. */
static bool gather_names(struct names *names, const char *user, krb5_const_principal principal)
{
    struct fault fault = {.kind = FAULT_NONE};
    char *gecos = account_gecos(user, &fault);

    if (gecos)
        names_add(names, gecos, strlen(gecos));
    free(gecos);
    if (principal)
        names_add(names, principal->realm.data, principal->realm.length);
    for (krb5_int32 i = 1; principal && i < principal->length; i++)
        names_add(names, principal->data[i].data, principal->data[i].length);
    return fault.kind == FAULT_NONE;
}

static bloompw_verdict *judge(bloompw_policy *policy, const char *password, const char *user,
                              krb5_const_principal principal)
{
    struct names names = {.size = 0};
    bool has_gecos = gather_names(&names, user, principal);
    bloompw_verdict *verdict = NULL;

    if (!names.out_of_memory)
        verdict = bloompw_judge(policy, password, user, names_text(&names), NULL);
    free(names.text);
    /* The library then looks for itself, and knows what the settings make of a failure. */
    if (!has_gecos && bloompw_verdict_result(verdict) == BLOOMPW_ACCEPTED) {
        bloompw_verdict_free(verdict);
        verdict = bloompw_judge(policy, password, user, NULL, NULL);
    }
    return verdict;
}

static krb5_error_code check(krb5_context context, krb5_pwqual_moddata data, const char *password,
                             const char *policy_name, krb5_principal principal,
                             const char **languages)
{
    struct names user = {.size = 0};
    bloompw_verdict *verdict = NULL;
    char text[RECORD_TEXT_SIZE];

    (void)languages;
    if (principal && principal->length > 0)
        names_add(&user, principal->data[0].data, principal->data[0].length);
    if (!user.out_of_memory)
        verdict = judge((bloompw_policy *)data, password, names_text(&user), principal);

    krb5_error_code code = code_for(verdict, policy_name);
    record_verdict(verdict, "kerberos", names_text(&user));
    if (code != 0)
        krb5_set_error_message(context, code, "%s", refusal_text(verdict, text));
    bloompw_verdict_free(verdict);
    free(user.text);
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
