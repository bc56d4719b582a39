/* SPDX-License-Identifier: BSD-3-Clause */
#include "cli/from_pwquality.h"
#include "cli/policy.h"
#include "doctor/findings/origins.h"
#include "filter/bytes.h"
#include "pamstack/modules.h"
#include "paths.h"
#include "policy/messages.h"
#include "policy/options.h"
#include "util/json.h"
#include "util/string_lists.h"
#include "util/units.h"

#include <pwd.h>
#include <stdlib.h>
#include <unistd.h>

enum { VALUE_COLUMNS = 36 };

/* The values of an option that took effect, and where each was written. */
struct origin {
    struct string_list values, places;
    bool is_on_line, is_general;
};

struct origins {
    const char *line;                                        /* the PAM line's place */
    struct origin of[sizeof(struct settings) / sizeof(int)]; /* by the option's offset */
};

/* Where values accumulate, those on the PAM line still replace those of the files. */
static void keep_origin(void *context, const struct setting *setting)
{
    struct origins *origins = context;
    struct origin *origin = &origins->of[setting->option->offset / sizeof(int)];

    warn_of_terms(origins, setting);
    if (setting->option->type == VALUE_CONF)
        return;
    if (!setting->option->accumulates || (!setting->file && !origin->is_on_line)) {
        list_clear(&origin->values);
        list_clear(&origin->places);
    }
    origin->is_on_line = !setting->file;
    origin->is_general |= !setting->group && !setting->in_doubt;
    list_append(&origin->values, setting->value ? setting->value : "1");

    char *place AUTO_FREE = place_of_setting(setting, origins->line);
    if (setting->group && setting->group[0])
        list_printf(&origin->places, "%s [group %s]", place, setting->group);
    else
        list_append(&origin->places, place);
}

static void print_setting(struct json *json, const char *name, const char *value, const char *place)
{
    size_t width = strlen(name) + strlen(" = ") + strlen(value);

    if (!json) {
        print_line("%s = %s%*s  # %s", name, value,
                   (int)(VALUE_COLUMNS - least_of(width, VALUE_COLUMNS)), "", place);
        return;
    }
    json_open(json, NULL, '{');
    json_string(json, "name", name);
    json_string(json, "value", value);
    json_string(json, "origin", place);
    json_close(json, '}');
}

static void print_defaults(struct json *json, const struct policy_option *option)
{
    if (!option->defaults[0])
        print_setting(json, option->name, "", "default");
    for (size_t i = 0; i < COUNT_OF(option->defaults) && option->defaults[i]; i++)
        print_setting(json, option->name, option->defaults[i], "default");
}

static void print_option(struct json *json, const struct policy_option *option,
                         const struct settings *settings, const struct origin *origin)
{
    if (option->type != VALUE_STRING) {
        int value = *(const int *)(const void *)((const char *)settings + option->offset);
        const char *word = option->type == VALUE_NUMBER ? NULL : option->choices[value];

        print_setting(json, option->name, word ? word : WITH_COMMAS((uint64_t)value),
                      list_last(&origin->places, "default"));
        return;
    }
    if (origin->values.count == 0 || (option->section_offset && !origin->is_general))
        print_defaults(json, option);
    for (size_t i = 0; i < origin->values.count; i++)
        print_setting(json, option->name, origin->values.items[i], origin->places.items[i]);
}

static void warn_of_data(const struct settings *settings)
{
    char text[MESSAGE_MAX];
    struct filterset set AUTO(filterset_close) = {0};

    filterset_open(&set, settings);
    if (set.fault.kind != FAULT_NONE)
        note("warning: %s; %s", fault_text(&set.fault, text),
             settings->on_error == ON_ERROR_DENY && settings->enforcing
                 ? "that stops every change of a password"
                 : "passwords are not fully checked");
}

static bool print_settings(const struct rule *rule, uid_t owner, const char *user,
                           struct json *json, struct error *error)
{
    struct origins origins = {.line = rule ? rule->place : ""};
    struct settings settings AUTO(settings_free) = {0};

    settings_load(&settings, &(struct settings_source){.argc = rule ? rule->argc : 0,
                                                       .argv = rule ? rule->argv : NULL,
                                                       .trust.owner = owner,
                                                       .user = user ? user : "",
                                                       .ignored = warn_of_setting,
                                                       .applied = keep_origin,
                                                       .context = &origins});
    for (const struct policy_option *option = policy_options; option->name; option++) {
        struct origin *origin = &origins.of[option->offset / sizeof(int)];
        bool is_alias = option > policy_options && option->offset == option[-1].offset;

        if (settings.fault.kind == FAULT_NONE && option->type != VALUE_CONF && !is_alias)
            print_option(json, option, &settings, origin);
        list_clear(&origin->values);
        list_clear(&origin->places);
    }
    if (settings.fault.kind != FAULT_NONE)
        return fail_fault(error, &settings.fault);
    warn_of_data(&settings);
    return true;
}

static void count_mistake(void *mistakes, const struct setting *setting)
{
    char text[MESSAGE_MAX];

    note("%s", ignored_text(setting, text));
    ++*(unsigned *)mistakes;
}

static bool has_its_data(const struct settings_source *source, struct error *error)
{
    struct settings settings AUTO(settings_free) = {0};
    struct filterset set AUTO(filterset_close) = {0};

    settings_load(&settings, source);
    if (settings.filters.count + settings.more_filters.count + settings.model.count == 0)
        return true;
    filterset_open(&set, &settings);
    return set.fault.kind == FAULT_NONE || fail_fault(error, &set.fault);
}

/* The file is not yet installed, so its place and owner do not count. Those of what it names do. */
static bool validate(const char *path, struct error *error)
{
    unsigned mistakes = 0;
    struct settings_source source = {.candidate = path, .trust.owner = geteuid()};
    struct settings_source every = source;
    struct settings settings AUTO(settings_free) = {0};
    struct string_list groups AUTO(list_clear) = {.count = 0};

    every.every_group = true;
    every.user = "";
    every.ignored = count_mistake;
    every.applied = warn_of_terms;
    every.context = &mistakes;
    settings_load(&settings, &every);
    if (settings.fault.kind != FAULT_NONE)
        return fail_fault(error, &settings.fault);

    /* One section must not hide what is wrong with the general settings, or with another. */
    bool can_be_used = has_its_data(&source, error);
    list_sections(source, &groups);
    for (size_t i = 0; can_be_used && i < groups.count; i++) {
        source.only_group = groups.items[i];
        can_be_used = has_its_data(&source, error);
    }
    return can_be_used && mistakes == 0;
}

static bool show(const struct dialect *dialect, const char *name, const char *user,
                 struct json *json, struct error *error)
{
    struct pam_service service AUTO(service_free) = {0};
    const struct rule *rule = find_our_rule(&service, dialect, name);

    if (user && !getpwnam(user))
        note("warning: there is no account \"%s\" here", user);
    if (!rule)
        note("pam_bloompw.so is not in the password stack of %s; these are the files' settings "
             "alone",
             name);
    if (json) {
        json_open(json, NULL, '{');
        json_string(json, "service", name);
        json_string(json, "pam_line", rule ? rule->place : NULL);
        json_open(json, "settings", '[');
    }

    bool ok = print_settings(rule, owner_for(dialect->confdir), user, json, error);
    if (json) {
        json_close(json, ']');
        json_string(json, "error", ok ? NULL : error->text);
        json_close(json, '}');
    }
    return ok;
}

static bool run(const struct arguments *arguments, struct error *error)
{
    struct dialect dialect = installed_dialect();
    const char *name = NULL, *user = NULL, *candidate = NULL;
    bool json = false, from_pwquality = false;
    const struct cli_option options[] = {
        {"user", .text = &user},
        {"service", .text = &name},
        {"confdir", .take = take_confdir, .target = &dialect.confdir},
        {"json", .flag = &json},
        {"validate", .text = &candidate},
        {"from-pwquality", .flag = &from_pwquality},
        END_OF_OPTIONS};

    read_options(arguments, options);

    const char *file = operands(arguments, 0, from_pwquality,
                                from_pwquality ? "at most one file" : "only options")[0];

    if (candidate && (name || user || json || dialect.confdir || from_pwquality))
        usage_error(arguments, "--validate goes with no other option");
    if (from_pwquality && (user || json || (file && (name || dialect.confdir))))
        usage_error(arguments, "--from-pwquality takes a file, or else --service and --confdir");
    if (from_pwquality)
        return print_pwquality_drop_in(file, &dialect, name ? name : "passwd", error);
    if (candidate)
        return validate(candidate, error);
    return show(&dialect, name ? name : "passwd", user, json ? &(struct json){.depth = 0} : NULL,
                error);
}

const struct command config_command = {
    .name = "config",
    .summary = "show the settings in force, and where each comes from",
    .help = "Usage: bloompw config [--json] [--user NAME] [--service NAME] [--confdir DIR]\n"
            "       bloompw config --validate FILE\n"
            "       bloompw config --from-pwquality [FILE]\n"
            "Print each setting, from the defaults, the files and the PAM line.\n\n"
            "  --user NAME          with the sections of this account's groups\n"
            "  --service NAME       whose PAM line counts (default: passwd)\n"
            "  --confdir DIR        in place of /etc/pam.d\n"
            "  --json               for programs\n"
            "  --validate FILE      try a configuration file before it is installed; exit 1\n"
            "                       if a line would be ignored\n"
            "  --from-pwquality     print pam_pwquality's settings as a drop-in of ours\n"
            "\nExample:\n  bloompw config --user \"$USER\"\n",
    .run = run,
};
