/* SPDX-License-Identifier: BSD-3-Clause */
#include "cli/policy.h"

#include "doctor/checks.h"
#include "pamstack/modules.h"
#include "policy/options.h"
#include "util/string_lists.h"

#include <unistd.h>

/* The module takes only absolute paths; here they may be relative to the current directory. */
static void add_path(struct string_list *options, const char *name, const char *path)
{
    char *directory AUTO_FREE = path[0] == '/' || path[0] == '\0' ? NULL : getcwd(NULL, 0);

    list_printf(options, "%s=%s%s%s", name, directory ? directory : "", directory ? "/" : "", path);
}

void take_filter(void *options, struct error *error)
{
    (void)error;
    add_path(options, "filter", optarg);
}

void take_setting(void *options, struct error *error)
{
    char *name AUTO_FREE = format_string("%.*s", (int)strcspn(optarg, "="), optarg);
    const struct policy_option *option = option_named(name);
    const char *equals = strchr(optarg, '=');

    (void)error;
    if (option && option->is_path && equals &&
        !(option->choices[0] && strcmp(equals + 1, option->choices[0]) == 0))
        add_path(options, name, equals + 1);
    else
        list_append(options, optarg);
}

/* The module goes on past a mistake in its options, so this does too. */
void warn_of_setting(void *context, const struct setting *setting)
{
    char text[MESSAGE_MAX];

    (void)context;
    note("warning: %s", ignored_text(setting, text));
}

void warn_of_terms(void *is_thorough, const struct setting *setting)
{
    char *place AUTO_FREE = place_of_setting(setting, setting->name);
    struct findings findings AUTO(findings_free) = {.count = 0};

    if (is_thorough)
        check_terms(setting, place, geteuid(), &findings);
    else
        check_for_path(setting, place, &findings);
    for (size_t i = 0; i < findings.count; i++)
        note("warning: %s", findings.items[i].text);
}

static void fail_for_own(void *context, const struct setting *setting)
{
    char text[MESSAGE_MAX];

    if (!setting->file)
        error_set(context, "--set: %s", ignored_text(setting, text));
}

static bool names_own_files(const struct string_list *options)
{
    for (size_t i = 0; i < options->count; i++)
        if (starts_with_word(options->items[i], "filter=") ||
            starts_with_word(options->items[i], "conf="))
            return true;
    return false;
}

/* Puts the options of passwd's PAM line in front of ours. False if it has no such line. */
static bool take_options_of_passwd(struct string_list *options)
{
    struct dialect dialect = installed_dialect();
    struct string_list own AUTO(list_clear) = *options;
    struct pam_service service AUTO(service_free) = {0};
    const struct rule *rule = find_our_rule(&service, &dialect, "passwd");

    *options = (struct string_list){.count = 0};
    for (int i = 0; rule && i < rule->argc; i++)
        list_append(options, rule->argv[i]);
    list_extend(options, &own);
    return rule != NULL;
}

static void load(struct policy *policy, struct settings_source source)
{
    source.argc = (int)policy->options.count;
    source.argv = (const char *const *)policy->options.items;
    settings_free(&policy->settings);
    settings_load(&policy->settings, &source);
}

bool policy_open(struct policy *policy, struct error *error)
{
    load(policy, (struct settings_source){.ignored = fail_for_own, .context = error});
    if (error->text[0])
        return false;

    /* passwd runs as root, and looks each section's group up whoever the user is. */
    bool as_passwd = !names_own_files(&policy->options) && take_options_of_passwd(&policy->options);
    const char *user = policy->user ? policy->user : "";

    load(policy, (struct settings_source){.trust.owner = as_passwd ? 0 : geteuid(),
                                          .user = policy->is_for_no_group ? NULL : user,
                                          .ignored = warn_of_setting,
                                          .applied = warn_of_terms});
    filterset_open(&policy->set, &policy->settings);
    return true;
}

void policy_close(struct policy *policy)
{
    filterset_close(&policy->set);
    settings_free(&policy->settings);
    list_clear(&policy->options);
}
