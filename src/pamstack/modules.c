/* SPDX-License-Identifier: BSD-3-Clause */
#include "pamstack/modules.h"

#include "filter/bytes.h"
#include "paths.h"
#include "policy/settings.h"
#include "util/memory.h"

#include <dlfcn.h>
#include <stdlib.h>
#include <unistd.h>

static const struct module_kind kinds[] = {
    {.file = MODULE_FILE, .role = ROLE_OURS},
    {.file = "pam_permit.so", .role = ROLE_PERMIT},
    {.file = "pam_deny.so", .role = ROLE_DENY},

    {.file = "pam_pwquality.so", .role = ROLE_CHECKER, .objects = true},
    {.file = "pam_cracklib.so", .role = ROLE_CHECKER, .objects = true},
    {.file = "pam_pwhistory.so", .role = ROLE_CHECKER, .objects = true},
    {.file = "pam_passwdqc.so", .role = ROLE_CHECKER, .objects = true, .ignores_token = true},

    {.file = "pam_unix.so", .role = ROLE_STORER, .objects = true},
    {.file = "pam_unix_ng.so", .role = ROLE_STORER, .objects = true},
    {.file = "pam_extrausers.so", .role = ROLE_STORER, .objects = true},
    {.file = "pam_tcb.so", .role = ROLE_STORER, .objects = true, .ignores_token = true},
    {.file = "pam_ldap.so", .role = ROLE_STORER},
    {.file = "pam_systemd_home.so", .role = ROLE_STORER},
    {.file = "pam_script.so", .role = ROLE_STORER}, /* its script is given the password */
    {.file = "pam_sss.so", .role = ROLE_STORER, .ignores_token = true},
    {.file = "pam_krb5.so", .role = ROLE_STORER, .ignores_token = true, .serves_anybody = true},
    {.file = "pam_winbind.so", .role = ROLE_STORER, .ignores_token = true, .takes_try = true},

    {.file = "pam_succeed_if.so", .role = ROLE_CONDITION},
    {.file = "pam_localuser.so", .role = ROLE_CONDITION},
    {.file = "pam_usertype.so", .role = ROLE_CONDITION},
    {.file = "pam_rootok.so", .role = ROLE_CONDITION},
    {.file = "pam_wheel.so", .role = ROLE_CONDITION},
    {.file = "pam_listfile.so", .role = ROLE_CONDITION},
    {.file = "pam_access.so", .role = ROLE_CONDITION},
    {.file = "pam_exec.so", .role = ROLE_CONDITION},

    {.file = "pam_gnome_keyring.so", .role = ROLE_BYSTANDER},
    {.file = "pam_kwallet5.so", .role = ROLE_BYSTANDER},
    {.file = "pam_ecryptfs.so", .role = ROLE_BYSTANDER},
    {.file = "pam_fscrypt.so", .role = ROLE_BYSTANDER},
    {.file = "pam_faillock.so", .role = ROLE_BYSTANDER},
    {.file = "pam_echo.so", .role = ROLE_BYSTANDER},
    {.file = "pam_warn.so", .role = ROLE_BYSTANDER},
};

static void identify(struct rule *rule, uid_t owner)
{
    static const struct module_kind unknown = {.role = ROLE_UNKNOWN};
    struct settings settings AUTO(settings_free) = {.retry = 0};

    rule->kind = &unknown;
    for (size_t i = 0; i < COUNT_OF(kinds); i++)
        if (rule_is(rule, kinds[i].file))
            rule->kind = &kinds[i];
    /* For a storer, use_first_pass is about the old password. */
    rule->needs_token = rule_has(rule, "use_authtok") ||
                        (rule->kind->role == ROLE_CHECKER && rule_has(rule, "use_first_pass"));
    if (rule->kind->role != ROLE_OURS)
        return;
    settings_load(&settings, &(struct settings_source){
                                 .argc = rule->argc, .argv = rule->argv, .trust.owner = owner});
    rule->needs_token = settings.use_authtok;
    rule->retries = settings.retry > 1;
}

void modules_identify(struct pam_service *service, uid_t owner)
{
    for (struct stack *stack = service->stacks; stack < service->stacks + STACK_TYPES; stack++)
        for (size_t i = 0; i < stack->count; i++)
            identify(&stack->rules[i], owner);
}

static void load(struct rule *rule, const char *entry_point, const struct dialect *dialect)
{
    const char *name = rule->module;
    char *path AUTO_FREE = format_string("%s%s", name[0] == '/' ? "" : SYSTEM_PAM_DIR "/", name);
    char *other AUTO_FREE = format_string("/lib/security/%s", name);
    bool is_misplaced = name[0] != '/' && access(path, F_OK) != 0 && access(other, F_OK) == 0;
    /* A module of another ELF class there gives the more telling error. */
    void *module = dlopen(is_misplaced ? other : path, RTLD_NOW | RTLD_NODELETE);

    if (!module || !dlsym(module, entry_point) || (is_misplaced && !dialect->tries_lib_security)) {
        const char *cause = dlerror();

        free(rule->flaw);
        rule->flaw = format_string("%s is not installed, or does not load: %s", name,
                                   cause ? cause
                                         : "it is in /lib/security, but the libpam of this ELF "
                                           "class looks in " SYSTEM_PAM_DIR);
        rule->fixed_result = PAM_MODULE_UNKNOWN;
    }
}

void modules_load(struct pam_service *service, const struct dialect *dialect)
{
    static const char *const entry_points[] = {[STACK_AUTH] = "pam_sm_authenticate",
                                               [STACK_ACCOUNT] = "pam_sm_acct_mgmt",
                                               [STACK_PASSWORD] = "pam_sm_chauthtok"};

    for (size_t type = 0; type < COUNT_OF(entry_points); type++) {
        const struct stack *stack = &service->stacks[type];
        bool matters = type == STACK_PASSWORD || find_role(stack, ROLE_OURS);

        for (size_t i = 0; matters && i < stack->count; i++)
            if (stack->rules[i].module && !stack->rules[i].fixed_result)
                load(&stack->rules[i], entry_points[type], dialect);
    }
}

const struct rule *find_role(const struct stack *stack, enum role role)
{
    for (size_t i = 0; i < stack->count; i++)
        if (stack->rules[i].kind->role == role)
            return &stack->rules[i];
    return NULL;
}

const struct rule *find_module(const struct stack *stack, const char *file)
{
    for (size_t i = 0; i < stack->count; i++)
        if (rule_is(&stack->rules[i], file))
            return &stack->rules[i];
    return NULL;
}

const struct rule *find_our_rule(struct pam_service *service, const struct dialect *dialect,
                                 const char *name)
{
    /* A directory server may have no PAM files at all. */
    service_read(service, dialect, name, &(struct error){.text = ""});
    return find_module(&service->stacks[STACK_PASSWORD], MODULE_FILE);
}

uid_t owner_for(const char *confdir)
{
    return confdir ? geteuid() : 0;
}
