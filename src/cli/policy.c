/* SPDX-License-Identifier: BSD-3-Clause */
#include "cli/policy.h"

#include "doctor/words.h"
#include "pamstack/modules.h"
#include "policy/options.h"

#include <stdlib.h>
#include <strings.h>
#include <unistd.h>

/* The module takes only absolute paths; here they may be relative to the current directory. */
static char *path_option(const char *name, const char *path)
{
    char directory[PATH_MAX];

    if (path[0] == '/' || path[0] == '\0' || !getcwd(directory, sizeof directory))
        return format_string("%s%s", name, path);
    return format_string("%s%s/%s", name, directory, path);
}

static char *module_option(const char *option)
{
    static const char *const paths[] = {"filter=", "conf=", "deny_containing_file="};

    for (size_t i = 0; i < COUNT_OF(paths); i++)
        if (strncasecmp(option, paths[i], strlen(paths[i])) == 0)
            return path_option(paths[i], option + strlen(paths[i]));
    return format_string("%s", option);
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
    char *place = setting->file ? format_string("%s:%u", setting->file, setting->line)
                                : format_string("%s", setting->name);
    struct findings findings = {.count = 0};

    if (is_thorough)
        check_terms(setting, place, geteuid(), &findings);
    else
        check_for_path(setting, place, &findings);
    for (size_t i = 0; i < findings.count; i++)
        note("warning: %s", findings.items[i].text);
    findings_free(&findings);
    free(place);
}

static void fail_for_own(void *context, const struct setting *setting)
{
    char text[MESSAGE_MAX];

    if (!setting->file)
        error_set(context, "--set: %s", ignored_text(setting, text));
}

int next_own_option(const struct arguments *arguments, struct policy *policy)
{
    struct string_list *options = &policy->options;
    int code;

    while ((code = next_flag(arguments)) == 'f' || code == OPTION_SET || code == OPTION_USER) {
        if (code == OPTION_USER) {
            policy->user = optarg;
            continue;
        }
        options->items = reallocate(options->items, options->count + 1, sizeof *options->items);
        options->items[options->count++] =
            code == 'f' ? path_option("filter=", optarg) : module_option(optarg);
    }
    return code;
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
    struct pam_service service;

    service_read(&service, &dialect, "passwd", &(struct error){.text = ""});
    modules_identify(&service, 0);

    const struct rule *rule = find_role(&service.stacks[STACK_PASSWORD], ROLE_OURS);
    size_t count = rule ? (size_t)rule->argc : 0;
    options->items = reallocate(options->items, options->count + count + 1, sizeof *options->items);
    memmove(options->items + count, options->items, options->count * sizeof *options->items);
    for (size_t i = 0; i < count; i++)
        options->items[i] = format_string("%s", rule->argv[i]);
    options->count += count;
    service_free(&service);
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
    load(policy, (struct settings_source){.trust.owner = as_passwd ? 0 : geteuid(),
                                          .user = policy->user ? policy->user : "",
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
