/* SPDX-License-Identifier: BSD-3-Clause */
#include "doctor/health.h"

#include "doctor/filters.h"
#include "doctor/words.h"
#include "policy/options.h"
#include "util/units.h"

#include <stdlib.h>
#include <string.h>

enum { NAME_MAX_COMPARED = 32 };

/* An option in a file. */
struct earlier {
    struct earlier *next;
    size_t offset;
    char *place, *value;
};

struct examination {
    const struct rule *rule;
    struct findings *findings;
    struct earlier *in_files;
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

    for (size_t i = 0; !setting->option && option_at(i); i++) {
        size_t distance = edit_distance(setting->name, option_at(i)->name);
        if (distance < nearest) {
            nearest = distance;
            snprintf(fix, sizeof fix, "did you mean \"%s\"?", option_at(i)->name);
        }
    }
    problem(examination->findings, fix, "%s%s%s", setting->file ? "" : examination->rule->place,
            setting->file ? "" : ": ", ignored_text(setting, text));
}

static void note_override(void *context, const struct setting *setting)
{
    struct examination *examination = context;
    const char *value = setting->value ? setting->value : "1";
    char text[MESSAGE_MAX];

    if (path_taken_for_word(setting, text))
        warning(examination->findings, "%s", text);
    if (setting->file) {
        struct earlier *earlier = allocate(1, sizeof *earlier);
        *earlier = (struct earlier){.next = examination->in_files,
                                    .offset = setting->option->offset,
                                    .place = format_string("%s:%u", setting->file, setting->line),
                                    .value = format_string("%s", value)};
        examination->in_files = earlier;
        return;
    }
    for (const struct earlier *earlier = examination->in_files; earlier; earlier = earlier->next)
        if (setting->option->type != VALUE_CONF && earlier->offset == setting->option->offset &&
            strcmp(earlier->value, value) != 0)
            warning(examination->findings, "%s: %s = %s has no effect: %s overrides it with %s",
                    earlier->place, setting->option->name, earlier->value, examination->rule->place,
                    value);
}

void check_health(const struct rule *rule, uid_t owner, bool must_enforce,
                  struct findings *findings)
{
    struct examination examination = {.rule = rule, .findings = findings};
    struct settings_source source = {.argc = rule->argc,
                                     .argv = rule->argv,
                                     .trust.owner = owner,
                                     .ignored = report_option,
                                     .applied = note_override,
                                     .context = &examination};
    struct settings settings;

    settings_load(&settings, &source);
    if (!settings.enforcing && must_enforce)
        problem(findings, "remove enforcing=0 from that line or from the configuration file",
                "%s: enforcing=0 only warns, and refuses nothing", rule->place);
    settings_free(&settings);

    /* Once more as a member of every group, to try each section's group and filters. */
    source.every_group = true;
    settings_load(&settings, &source);
    if (settings.fault.kind != FAULT_NONE)
        report_fault(&settings.fault, findings);
    if (!settings.enforcing && must_enforce && !has_mentioned(findings, "enforcing=0 only"))
        warning(findings, "%s: a group's section has enforcing=0, so its members are only warned",
                rule->place);
    check_filters(&settings, findings);
    settings_free(&settings);

    for (struct earlier *next; examination.in_files; examination.in_files = next) {
        next = examination.in_files->next;
        free(examination.in_files->place);
        free(examination.in_files->value);
        free(examination.in_files);
    }
}
