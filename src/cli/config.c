/* SPDX-License-Identifier: BSD-3-Clause */
#include "cli/policy.h"
#include "doctor/examine.h"
#include "doctor/modules.h"
#include "paths.h"
#include "policy/messages.h"
#include "policy/options.h"

#include <pwd.h>
#include <stdlib.h>

enum { OPTION_SERVICE = OPTION_AFTER_POLICY, OPTION_CONFDIR };
enum { VALUE_COLUMNS = 36 };

/* An option that took effect. */
struct origin {
    size_t offset;
    char *value, *place;
    bool in_file, on_top;
};

struct origins {
    const char *line; /* the PAM line's place */
    struct origin *items;
    size_t count;
};

static void keep_origin(void *context, const struct setting *setting)
{
    struct origins *origins = context;

    warn_of_path(NULL, setting);
    if (setting->option->type == VALUE_CONF)
        return;
    origins->items = reallocate(origins->items, origins->count + 1, sizeof *origins->items);
    origins->items[origins->count++] = (struct origin){
        .offset = setting->option->offset,
        .value = format_string("%s", setting->value ? setting->value : "1"),
        .place = !setting->file   ? format_string("%s", origins->line)
                 : setting->group ? format_string("%s:%u [group %s]", setting->file, setting->line,
                                                  setting->group)
                                  : format_string("%s:%u", setting->file, setting->line),
        .in_file = setting->file,
        .on_top = setting->group || setting->in_doubt};
}

static void print_setting(const char *name, const char *value, const char *place)
{
    char *line = format_string("%s = %s", name, value);

    print_safely(line, stdout);
    printf("%*s  # ", (int)(VALUE_COLUMNS - least_of(strlen(line), VALUE_COLUMNS)), "");
    print_safely(place, stdout);
    putchar('\n');
    free(line);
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
        print_setting(option->name, DATA_DIR, "default");
        print_setting(option->name, STATE_DIR, "default");
    } else if (!any) {
        print_setting(option->name, default_of(option), "default");
    }
    for (size_t i = 0; i < origins->count; i++)
        if (origins->items[i].offset == option->offset && origins->items[i].in_file != on_line)
            print_setting(option->name, origins->items[i].value, origins->items[i].place);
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
    print_setting(option->name, option->type == VALUE_CHOICE ? option->choices[value] : number,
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
                           struct error *error)
{
    struct origins origins = {.line = rule ? rule->place : ""};
    struct settings settings;

    settings_load(&settings, &(struct settings_source){.argc = rule ? rule->argc : 0,
                                                       .argv = rule ? rule->argv : NULL,
                                                       .trust.owner = owner,
                                                       .user = user ? user : "",
                                                       .ignored = warn_of_setting,
                                                       .applied = keep_origin,
                                                       .context = &origins});
    for (size_t i = 0; settings.fault.kind == FAULT_NONE && option_at(i); i++) {
        const struct policy_option *option = option_at(i);
        bool is_alias = i > 0 && option->offset == option_at(i - 1)->offset;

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

static int run(const struct arguments *arguments, struct error *error)
{
    struct job_options unused = default_options();
    struct dialect dialect = installed_dialect();
    const char *name = "passwd", *user = NULL;
    struct pam_service service;

    for (int code; (code = next_option(arguments, &unused)) != -1;)
        *(code == OPTION_USER ? &user : code == OPTION_SERVICE ? &name : &dialect.confdir) = optarg;
    operands(arguments, 0, 0, "only options");
    if (user && !getpwnam(user))
        note("warning: there is no account \"%s\" here", user);

    /* A directory server may have no PAM files at all. */
    service_read(&service, &dialect, name, &(struct error){.text = ""});
    modules_identify(&service, owner_for(dialect.confdir));

    const struct rule *rule = find_role(&service.stacks[STACK_PASSWORD], ROLE_OURS);
    if (!rule)
        note("pam_bloompw.so is not in the password stack of %s; these are the files' settings "
             "alone",
             name);

    bool ok = print_settings(rule, owner_for(dialect.confdir), user, error);
    service_free(&service);
    return ok ? EXIT_YES : EXIT_ERROR;
}

static const struct option long_options[] = {
    WITH_VALUE("user", OPTION_USER),
    WITH_VALUE("service", OPTION_SERVICE),
    WITH_VALUE("confdir", OPTION_CONFDIR),
    LAST_OPTIONS,
};

const struct command config_command = {
    .name = "config",
    .summary = "show the settings in force, and where each comes from",
    .help = "Usage: bloompw config [--user NAME] [--service NAME] [--confdir DIR]\n"
            "Print each setting, from the defaults, the files and the PAM line.\n\n"
            "  --user NAME          with the sections of this account's groups\n"
            "  --service NAME       whose PAM line counts (default: passwd)\n"
            "  --confdir DIR        in place of /etc/pam.d\n"
            "\nExample:\n  bloompw config --user \"$USER\"\n",
    .short_options = "",
    .long_options = long_options,
    .run = run,
};
