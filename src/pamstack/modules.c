/* SPDX-License-Identifier: BSD-3-Clause */
#include "pamstack/modules.h"

#include "filter/bytes.h"
#include "paths.h"
#include "policy/options.h"
#include "policy/settings.h"
#include "util/memory.h"
#include "util/system.h"

#include <dlfcn.h>
#include <stdlib.h>
#include <unistd.h>

/* Arguments of conditions that change only what is logged. */
#define CHATTER "quiet quiet_fail quiet_success debug audit"

static const struct module_kind kinds[] = {
    {.file = MODULE_FILE, .role = ROLE_OURS},
    {.file = "pam_permit.so", .role = ROLE_PERMIT},
    {.file = "pam_deny.so", .role = ROLE_DENY},

    {.file = "pam_pwquality.so", .role = ROLE_CHECKER, .objects = true},
    {.file = "pam_cracklib.so", .role = ROLE_CHECKER, .objects = true},
    {.file = "pam_pwhistory.so", .role = ROLE_CHECKER, .objects = true},
    {.file = "pam_passwdqc.so",
     .role = ROLE_CHECKER,
     .objects = true,
     .ignores_token = true,
     .keeps_refused = true},

    {.file = "pam_unix.so", .role = ROLE_STORER, .objects = true},
    {.file = "pam_unix_ng.so", .role = ROLE_STORER, .objects = true, .words_prompts = true},
    {.file = "pam_extrausers.so", .role = ROLE_STORER, .objects = true},
    {.file = "pam_tcb.so",
     .role = ROLE_STORER,
     .objects = true,
     .ignores_token = true,
     .words_prompts = true},
    {.file = "pam_ldap.so", .role = ROLE_STORER, .words_prompts = true},
    {.file = "pam_systemd_home.so", .role = ROLE_STORER, .words_prompts = true},
    /* Its script is given the password. */
    {.file = "pam_script.so", .role = ROLE_STORER, .words_prompts = true},
    {.file = "pam_sss.so", .role = ROLE_STORER, .ignores_token = true, .words_prompts = true},
    {.file = "pam_krb5.so",
     .role = ROLE_STORER,
     .ignores_token = true,
     .serves_anybody = true,
     .words_prompts = true},
    {.file = "pam_winbind.so",
     .role = ROLE_STORER,
     .ignores_token = true,
     .takes_try = true,
     .words_prompts = true},

    {.file = "pam_succeed_if.so", .role = ROLE_CONDITION, .failure = PAM_AUTH_ERR},
    {.file = "pam_localuser.so", .role = ROLE_CONDITION, .failure = PAM_PERM_DENIED},
    {.file = "pam_usertype.so", .role = ROLE_CONDITION, .failure = PAM_AUTH_ERR},
    {.file = "pam_rootok.so", .role = ROLE_CONDITION, .failure = PAM_AUTH_ERR},
    {.file = "pam_wheel.so", .role = ROLE_CONDITION, .failure = PAM_PERM_DENIED},
    {.file = "pam_listfile.so", .role = ROLE_CONDITION, .failure = PAM_AUTH_ERR},
    {.file = "pam_access.so", .role = ROLE_CONDITION, .failure = PAM_PERM_DENIED},
    {.file = "pam_exec.so",
     .role = ROLE_CONDITION,
     .failure = PAM_SYSTEM_ERR,
     .only_updates = true},

    {.file = "pam_authd.so", .role = ROLE_IDLE, .has_own_users = true},
    {.file = "pam_authd_exec.so", .role = ROLE_IDLE, .has_own_users = true},

    {.file = "pam_gnome_keyring.so", .role = ROLE_BYSTANDER},
    {.file = "pam_kwallet5.so", .role = ROLE_BYSTANDER},
    {.file = "pam_ecryptfs.so", .role = ROLE_BYSTANDER},
    {.file = "pam_fscrypt.so", .role = ROLE_BYSTANDER},
    {.file = "pam_faillock.so", .role = ROLE_BYSTANDER},
    {.file = "pam_echo.so", .role = ROLE_BYSTANDER},
    {.file = "pam_warn.so", .role = ROLE_BYSTANDER},
};

/* The value of the last argument that begins with `start`, or NULL. */
static const char *argument_after(const struct rule *rule, const char *start)
{
    for (int i = rule->argc - 1; i >= 0; i--)
        if (starts_with_word(rule->argv[i], start))
            return rule->argv[i] + strlen(start);
    return NULL;
}

static bool is_history_of_nothing(const struct rule *rule)
{
    if (!rule_is(rule, "pam_pwhistory.so"))
        return false;

    const char *file = argument_after(rule, "conf="), *count = argument_after(rule, "remember=");
    char *in_file AUTO_FREE =
        setting_in(STRINGS_OF(file ? file : "/etc/security/pwhistory.conf"), "remember", true);

    if (!count)
        count = in_file;
    return count && strtol(count, NULL, 10) <= 0;
}

/* Spells a condition so that two lines which ask the same, or the opposite, are spelt alike. */
static void identify_question(struct rule *rule)
{
    static const char *const opposites[][2] = {{"notingroup", "ingroup"},
                                               {"notin", "in"},
                                               {"notinnetgr", "innetgr"},
                                               {"!=", "="},
                                               {"ne", "eq"},
                                               {"!~", "=~"},
                                               {">=", "<"},
                                               {">", "<="},
                                               {"isregular", "issystem"}};
    int words = 0;

    for (int i = 0; i < rule->argc; i++)
        words += !name_is_in(rule->argv[i], CHATTER);
    rule->question = format_string("%s", rule->kind->file);
    for (int i = 0; i < rule->argc; i++) {
        const char *word = rule->argv[i];

        if (name_is_in(word, CHATTER))
            continue;
        /* The opposite of several comparisons is not one of pam_succeed_if's lines. */
        for (size_t j = 0; words <= 3 && j < COUNT_OF(opposites); j++) {
            if (strcmp(word, opposites[j][0]) == 0) {
                word = opposites[j][1];
                rule->is_negated = true;
            }
        }
        char *start AUTO_FREE = rule->question;
        rule->question = format_string("%s %s", start, word);
    }
}

static void identify(struct rule *rule, uid_t owner)
{
    static const struct module_kind unknown = {.role = ROLE_UNKNOWN}, idle = {.role = ROLE_IDLE};
    struct settings settings AUTO(settings_free) = {.retry = 0};

    rule->kind = &unknown;
    for (size_t i = 0; i < COUNT_OF(kinds); i++)
        if (rule_is(rule, kinds[i].file))
            rule->kind = &kinds[i];
    if (is_history_of_nothing(rule))
        rule->kind = &idle;
    if (rule->kind->role == ROLE_CONDITION && !rule->question)
        identify_question(rule);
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
