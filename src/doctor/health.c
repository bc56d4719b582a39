/* SPDX-License-Identifier: BSD-3-Clause */
#include "doctor/checks.h"

#include "policy/options.h"
#include "util/string_lists.h"
#include "util/units.h"

#include <string.h>

enum { NAME_MAX_COMPARED = 32 };

/* Eight random words have about this many characters, and seven about this many bits. */
enum { HUMAN_MINLEN_MAX = 48, HUMAN_MINBITS_MAX = 90 };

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
    char *place AUTO_FREE = place_of_setting(setting, examination->rule->place);
    add_finding(examination->findings, LEVEL_PROBLEM, "option-ignored", place, setting->name, fix,
                "%s", ignored_text(setting, text));
}

/* The wrapper judges by the files' general settings, which a section or a PAM line cannot relax. */
static void check_against_wrapper(const struct examination *examination, struct setting setting,
                                  const char *place)
{
    struct settings general AUTO(settings_free) = {0};

    settings_load(&general, &(struct settings_source){.trust.owner = examination->owner});
    setting.in_doubt = true;
    if (general.enforcing && !option_assign(&setting, &general))
        add_finding(
            examination->findings, LEVEL_WARNING, "wrapper-overrules", place, setting.name, NULL,
            "%s=%s does not relax a change of password: pam_pwquality.so asks "
            "bloompw-cracklib, which sees neither the PAM line nor the user, and still refuses",
            setting.name, setting.value ? setting.value : "1");
}

static void note_override(void *context, const struct setting *setting)
{
    struct examination *examination = context;
    const char *value = setting->value ? setting->value : "1";
    char *place AUTO_FREE = place_of_setting(setting, examination->rule->place);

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
            add_finding(examination->findings, LEVEL_WARNING, "option-overridden",
                        examination->places.items[i], place, NULL,
                        "%s = %s has no effect: %s overrides it with %s", setting->option->name,
                        examination->values.items[i], place, value);
}

/* What the settings say of themselves, whomever they are for. */
static void check_options(struct examination *examination, struct settings_source source)
{
    struct traced traced AUTO(traced_free) = {.line = NULL};
    struct settings settings AUTO(settings_free) = {0};

    source.every_group = true;
    source.user = "";
    traced_load(&traced, source, examination->rule->place);
    source.ignored = report_option;
    source.applied = note_override;
    source.context = examination;
    settings_load(&settings, &source);
    if (settings.fault.kind == FAULT_NO_GROUP)
        report_fault(&settings.fault, &traced, examination->findings);
    list_clear(&examination->names);
    list_clear(&examination->values);
    list_clear(&examination->places);
}

static bool wrapper_refuses(const struct examination *examination)
{
    struct settings general AUTO(settings_free) = {0};

    settings_load(&general, &(struct settings_source){.trust.owner = examination->owner});
    return examination->asks_wrapper && general.enforcing;
}

static void check_enforcing(const struct examination *examination, const struct traced *traced)
{
    struct findings *findings = examination->findings;
    const char *place = origin_of_option(traced, "enforcing");

    if (traced->settings.enforcing)
        return;
    if (!findings->group && wrapper_refuses(examination))
        problem(findings, "not-enforcing", place, "remove enforcing=0 from that line",
                "enforcing=0 turns this line off; only bloompw-cracklib still refuses");
    else if (!findings->group)
        problem(findings, "not-enforcing", place, "remove enforcing=0 from that line",
                "enforcing=0 only warns, and refuses nothing");
    else if (!wrapper_refuses(examination) && !has_finding(findings, "not-enforcing", place))
        warning(findings, "group-not-enforcing", place, "with enforcing=0, users are only warned");
}

static void check_strictness(const struct traced *traced, const char *name, int value, int most,
                             struct findings *findings)
{
    if (value > most)
        add_finding(findings, LEVEL_WARNING, "rule-too-strict", origin_of_option(traced, name),
                    name, NULL, "%s = %d asks for more than a person can remember and type", name,
                    value);
}

/* The settings of one kind of user: those in no section's group, or those in one. */
static void check_effect(struct host *host, const struct examination *examination,
                         enum stack_type type, struct settings_source source)
{
    struct traced traced AUTO(traced_free) = {.line = NULL};
    const struct settings *settings = &traced.settings;
    struct findings *findings = host->findings;

    traced_load(&traced, source, examination->rule->place);
    findings->group = source.only_group;
    if (type == STACK_PASSWORD)
        check_enforcing(examination, &traced);
    check_strictness(&traced, "minlen", settings->minlen, HUMAN_MINLEN_MAX, findings);
    if (settings->match == MATCH_VARIANTS)
        check_strictness(&traced, "minbits", settings->minbits, HUMAN_MINBITS_MAX, findings);
    check_demands(host, type, &traced);
    if (settings->fault.kind != FAULT_NONE)
        report_fault(&settings->fault, &traced, findings);
    check_filters(host, &traced);
    findings->group = NULL;
}

void check_health(struct host *host, const struct rule *rule, enum stack_type type,
                  bool asks_wrapper)
{
    struct examination examination = {.rule = rule,
                                      .findings = host->findings,
                                      .asks_wrapper = asks_wrapper && type == STACK_PASSWORD,
                                      .owner = host->owner};
    struct settings_source source = {
        .argc = rule->argc, .argv = rule->argv, .trust = watching_trust(host)};
    struct string_list groups AUTO(list_clear) = {.count = 0};

    check_options(&examination, source);
    check_effect(host, &examination, type, source);
    list_sections(source, &groups);
    for (size_t i = 0; i < groups.count; i++) {
        source.only_group = groups.items[i];
        check_effect(host, &examination, type, source);
    }
}
