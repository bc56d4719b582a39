/* SPDX-License-Identifier: BSD-3-Clause */
#include "doctor/checks.h"

#include "policy/options.h"
#include "util/string_lists.h"
#include "util/units.h"

#include <string.h>

enum { NAME_MAX_COMPARED = 32 };

struct examination {
    const struct rule *rule;
    struct findings *findings;
    struct string_list names, values, places; /* of the options in files */
    bool asks_wrapper; /* pam_pwquality, in the same stack, asks bloompw-cracklib */
    uid_t owner;
};

static size_t edit_distance(const char *a, const char *b)
{
    size_t row[NAME_MAX_COMPARED + 1], size = strnlen(b, NAME_MAX_COMPARED);

    for (size_t j = 0; j <= size; j++)
        row[j] = j;
    for (; *a; a++) {
        size_t diagonal = row[0]++;
        for (size_t j = 1; j <= size; j++) {
            size_t changed = diagonal + (ascii_lower(*a) != b[j - 1]);
            diagonal = row[j];
            row[j] = (size_t)least_of(changed, least_of(row[j], row[j - 1]) + 1);
        }
    }
    return row[size];
}

static char *place_of(const struct setting *setting, const struct examination *examination)
{
    return setting->file ? format_string("%s:%u", setting->file, setting->line)
                         : format_string("%s", examination->rule->place);
}

static void report_option(void *context, const struct setting *setting)
{
    const struct examination *examination = context;
    char text[MESSAGE_MAX], fix[128] = "correct or remove it; pam_bloompw(8) lists the options";
    size_t nearest = 3;

    for (const struct policy_option *known = policy_options; !setting->option && known->name;
         known++) {
        size_t distance = edit_distance(setting->name, known->name);
        if (distance < nearest) {
            nearest = distance;
            snprintf(fix, sizeof fix, "did you mean \"%s\"?", known->name);
        }
    }
    char *place AUTO_FREE = place_of(setting, examination);
    problem(examination->findings, "option-ignored", place, fix, "%s", ignored_text(setting, text));
}

/* The wrapper judges by the files' general settings, which a section or a PAM line cannot relax. */
static void check_against_wrapper(const struct examination *examination, struct setting setting,
                                  const char *place)
{
    struct settings general AUTO(settings_free) = {0};

    settings_load(&general, &(struct settings_source){.trust.owner = examination->owner});
    setting.in_doubt = true;
    if (general.enforcing && !option_assign(&setting, &general))
        warning(examination->findings, "wrapper-overrules", place,
                "%s=%s does not relax a change of password: pam_pwquality.so asks "
                "bloompw-cracklib, which sees neither the PAM line nor the user, and still refuses",
                setting.name, setting.value ? setting.value : "1");
}

static void note_override(void *context, const struct setting *setting)
{
    struct examination *examination = context;
    const char *value = setting->value ? setting->value : "1";
    char *place AUTO_FREE = place_of(setting, examination);

    check_terms(setting, place, examination->owner, examination->findings);
    if (examination->asks_wrapper && (setting->group || !setting->file) &&
        !name_is_in(setting->option->name, "login_services login_notes"))
        check_against_wrapper(examination, *setting, place);
    if (setting->file) {
        list_append(&examination->names, setting->option->name);
        list_append(&examination->values, value);
        list_append(&examination->places, place);
    }
    for (size_t i = examination->names.count; !setting->file && i-- > 0;)
        if (option_named(examination->names.items[i])->offset == setting->option->offset &&
            setting->option->type != VALUE_CONF && strcmp(examination->values.items[i], value) != 0)
            warning(examination->findings, "option-overridden", examination->places.items[i],
                    "%s = %s has no effect: %s overrides it with %s", setting->option->name,
                    examination->values.items[i], place, value);
}

void check_health(struct host *host, const struct rule *rule, enum stack_type type,
                  bool asks_wrapper)
{
    struct examination examination = {.rule = rule,
                                      .findings = host->findings,
                                      .asks_wrapper = asks_wrapper && type == STACK_PASSWORD,
                                      .owner = host->owner};
    struct settings_source source = {
        .argc = rule->argc, .argv = rule->argv, .trust.owner = host->owner};
    struct settings settings;

    settings_load(&settings, &(struct settings_source){.trust.owner = host->owner});
    bool wrapper_refuses = examination.asks_wrapper && settings.enforcing;
    settings_free(&settings);

    settings_load(&settings, &source);
    bool enforces = settings.enforcing;
    if (!enforces && type == STACK_PASSWORD)
        problem(host->findings, "not-enforcing", rule->place,
                "remove enforcing=0 from that line or from the configuration file",
                wrapper_refuses
                    ? "enforcing=0 turns this line off; only bloompw-cracklib still refuses"
                    : "enforcing=0 only warns, and refuses nothing");
    check_demands(host, rule, type, &settings);
    settings_free(&settings);

    /* Once more as a member of every group, to try each section's group and filters. */
    source.every_group = true;
    source.trust = watching_trust(host);
    source.ignored = report_option;
    source.applied = note_override;
    source.context = &examination;
    settings_load(&settings, &source);
    if (settings.fault.kind != FAULT_NONE)
        report_fault(&settings.fault, host->findings);
    if (enforces && !settings.enforcing && type == STACK_PASSWORD && !wrapper_refuses)
        warning(host->findings, "group-not-enforcing", rule->place,
                "a group's section has enforcing=0, so its members are only warned");
    check_filters(host, &settings);
    settings_free(&settings);
    list_clear(&examination.names);
    list_clear(&examination.values);
    list_clear(&examination.places);
}
