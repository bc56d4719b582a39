/* SPDX-License-Identifier: BSD-3-Clause */
#include "cli/policy.h"
#include "pamstack/modules.h"
#include "paths.h"
#include "policy/messages.h"
#include "policy/options.h"
#include "util/json.h"

#include <pwd.h>
#include <stdlib.h>
#include <unistd.h>

enum { OPTION_SERVICE = OPTION_AFTER_POLICY, OPTION_CONFDIR, OPTION_JSON, OPTION_VALIDATE };
enum { VALUE_COLUMNS = 36 };

/* An option that took effect. */
struct origin {
    size_t offset;
    char *value, *place;
    bool in_file, on_top;
};

struct origins {
    const char *line;  /* the PAM line's place */
    struct json *json; /* NULL for text */
    struct origin *items;
    size_t count;
};

static void keep_origin(void *context, const struct setting *setting)
{
    struct origins *origins = context;

    warn_of_terms(origins, setting);
    if (setting->option->type == VALUE_CONF)
        return;
    origins->items = reallocate(origins->items, origins->count + 1, sizeof *origins->items);
    origins->items[origins->count++] =
        (struct origin){.offset = setting->option->offset,
                        .value = format_string("%s", setting->value ? setting->value : "1"),
                        .place = !setting->file ? format_string("%s", origins->line)
                                 : setting->group && setting->group[0]
                                     ? format_string("%s:%u [group %s]", setting->file,
                                                     setting->line, setting->group)
                                     : format_string("%s:%u", setting->file, setting->line),
                        .in_file = setting->file,
                        .on_top = setting->group || setting->in_doubt};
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

static const char *default_of(const struct policy_option *option)
{
    return option == option_named("login_services") ? LOGIN_SERVICES
           : option == option_named("login_notes")  ? LOGIN_NOTES
           : option == option_named("model")        ? DATA_DIR "/" MODEL_NAME
                                                    : "";
}

/* Values accumulate, but those on the PAM line replace those of the files. */
static void print_list(const struct policy_option *option, const struct origins *origins)
{
    bool on_line = false, general = false, any = false;

    for (size_t i = 0; i < origins->count; i++) {
        const struct origin *origin = &origins->items[i];

        any |= origin->offset == option->offset;
        general |= origin->offset == option->offset && !origin->on_top;
        on_line |= origin->offset == option->offset && !origin->in_file;
    }
    if (option == option_named("filter") && !general) {
        print_setting(origins->json, option->name, DATA_DIR, "default");
        print_setting(origins->json, option->name, STATE_DIR, "default");
    } else if (!any) {
        print_setting(origins->json, option->name, default_of(option), "default");
    }
    for (size_t i = 0; i < origins->count; i++)
        if (origins->items[i].offset == option->offset && origins->items[i].in_file != on_line)
            print_setting(origins->json, option->name, origins->items[i].value,
                          origins->items[i].place);
}

static void print_value(const struct policy_option *option, const struct settings *settings,
                        const struct origins *origins)
{
    int value = *(const int *)(const void *)((const char *)settings + option->offset);
    const char *place = "default";
    char number[16];

    for (size_t i = 0; i < origins->count; i++)
        if (origins->items[i].offset == option->offset)
            place = origins->items[i].place;
    snprintf(number, sizeof number, "%d", value);
    print_setting(origins->json, option->name,
                  option->type != VALUE_NUMBER && option->choices[value] ? option->choices[value]
                                                                         : number,
                  place);
}

static void warn_of_data(const struct settings *settings)
{
    char text[MESSAGE_MAX];
    struct filterset set;

    filterset_open(&set, settings);
    if (set.fault.kind != FAULT_NONE)
        note("warning: %s; %s", fault_text(&set.fault, text),
             settings->on_error == ON_ERROR_DENY && settings->enforcing
                 ? "that stops every change of a password"
                 : "passwords are not fully checked");
    filterset_close(&set);
}

static bool print_settings(const struct rule *rule, uid_t owner, const char *user,
                           struct json *json, struct error *error)
{
    struct origins origins = {.line = rule ? rule->place : "", .json = json};
    struct settings settings;

    settings_load(&settings, &(struct settings_source){.argc = rule ? rule->argc : 0,
                                                       .argv = rule ? rule->argv : NULL,
                                                       .trust.owner = owner,
                                                       .user = user ? user : "",
                                                       .ignored = warn_of_setting,
                                                       .applied = keep_origin,
                                                       .context = &origins});
    for (const struct policy_option *option = policy_options;
         settings.fault.kind == FAULT_NONE && option->name; option++) {
        bool is_alias = option > policy_options && option->offset == option[-1].offset;

        if (option->type == VALUE_STRING)
            print_list(option, &origins);
        else if (option->type != VALUE_CONF && !is_alias)
            print_value(option, &settings, &origins);
    }
    if (settings.fault.kind != FAULT_NONE)
        error_set_fault(error, &settings.fault);
    else
        warn_of_data(&settings);
    settings_free(&settings);
    for (size_t i = 0; i < origins.count; i++) {
        free(origins.items[i].value);
        free(origins.items[i].place);
    }
    free(origins.items);
    return !error->text[0];
}

static void count_mistake(void *mistakes, const struct setting *setting)
{
    char text[MESSAGE_MAX];

    note("%s", ignored_text(setting, text));
    ++*(unsigned *)mistakes;
}

/* The file is not yet installed, so its place and owner do not count. Those of what it names do. */
static int validate(const char *path, struct error *error)
{
    unsigned mistakes = 0;
    struct settings_source source = {.trust.owner = geteuid(),
                                     .every_group = true,
                                     .ignored = count_mistake,
                                     .applied = warn_of_terms,
                                     .context = &mistakes};
    struct settings settings;
    struct filterset set;

    source.candidate = path;
    settings_load(&settings, &source);
    filterset_open(&set, &settings);
    bool names_data =
        settings.filters.count + settings.more_filters.count + settings.model.count > 0;
    const struct fault *fault = names_data ? &set.fault : &settings.fault;
    int status = fault->kind != FAULT_NONE ? EXIT_ERROR : mistakes > 0 ? EXIT_NO : EXIT_YES;

    if (status == EXIT_ERROR)
        error_set_fault(error, fault);
    filterset_close(&set);
    settings_free(&settings);
    return status;
}

static int show(const struct dialect *dialect, const char *name, const char *user,
                struct json *json, struct error *error)
{
    struct pam_service service;

    if (user && !getpwnam(user))
        note("warning: there is no account \"%s\" here", user);
    /* A directory server may have no PAM files at all. */
    service_read(&service, dialect, name, &(struct error){.text = ""});
    modules_identify(&service, owner_for(dialect->confdir));

    const struct rule *rule = find_role(&service.stacks[STACK_PASSWORD], ROLE_OURS);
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
    service_free(&service);
    return ok ? EXIT_YES : EXIT_ERROR;
}

static int run(const struct arguments *arguments, struct error *error)
{
    struct dialect dialect = installed_dialect();
    const char *name = NULL, *user = NULL, *candidate = NULL;
    struct json state = {.depth = 0}, *json = NULL;

    for (int code; (code = next_flag(arguments)) != -1;) {
        if (code == OPTION_JSON)
            json = &state;
        else if (code == OPTION_CONFDIR)
            dialect.confdir = confdir_option(arguments);
        else
            *(code == OPTION_USER ? &user : code == OPTION_SERVICE ? &name : &candidate) = optarg;
    }
    operands(arguments, 0, 0, "only options");
    if (candidate && (name || user || json || dialect.confdir))
        usage_error(arguments, "--validate goes with no other option");
    return candidate ? validate(candidate, error)
                     : show(&dialect, name ? name : "passwd", user, json, error);
}

static const struct option long_options[] = {
    WITH_VALUE("user", OPTION_USER),         WITH_VALUE("service", OPTION_SERVICE),
    WITH_VALUE("confdir", OPTION_CONFDIR),   FLAG("json", OPTION_JSON),
    WITH_VALUE("validate", OPTION_VALIDATE), LAST_OPTIONS,
};

const struct command config_command = {
    .name = "config",
    .summary = "show the settings in force, and where each comes from",
    .help = "Usage: bloompw config [--json] [--user NAME] [--service NAME] [--confdir DIR]\n"
            "       bloompw config --validate FILE\n"
            "Print each setting, from the defaults, the files and the PAM line.\n\n"
            "  --user NAME          with the sections of this account's groups\n"
            "  --service NAME       whose PAM line counts (default: passwd)\n"
            "  --confdir DIR        in place of /etc/pam.d\n"
            "  --json               for programs\n"
            "  --validate FILE      try a configuration file before it is installed; exit 1\n"
            "                       if a line would be ignored\n"
            "\nExample:\n  bloompw config --user \"$USER\"\n",
    .short_options = "",
    .long_options = long_options,
    .run = run,
};
