/* SPDX-License-Identifier: BSD-3-Clause */
#include "policy/settings.h"

#include "filter/text.h"
#include "paths.h"
#include "policy/account.h"
#include "policy/conffile.h"
#include "policy/options.h"
#include "policy/trust.h"

#include <limits.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>

static char *trim(char *text)
{
    size_t size = strlen(text);

    while (size > 0 && ascii_is_space(text[size - 1]))
        text[--size] = '\0';
    return text + strspn(text, " \t");
}

static char *unquote(char *value)
{
    size_t size = strlen(value);

    if (size < 2 || (value[0] != '"' && value[0] != '\'') || value[size - 1] != value[0])
        return value;
    value[size - 1] = '\0';
    return value + 1;
}

static bool assign(struct settings *settings, const struct setting *setting)
{
    const struct policy_option *option = setting->option;

    if (!option || (option->type == VALUE_CONF && setting->file))
        return false;
    if (option != option_named("filter") || !setting->value)
        return option_assign(option, setting->value, settings);
    if (!setting->file)
        list_clear(&settings->group_filters);
    if (!list_add(setting->group ? &settings->group_filters : &settings->filters, setting->value))
        fault_set(&settings->fault, FAULT_SYSTEM, option->name);
    return true;
}

/* Applies "name", "name = value" or "name value". With no settings, it only looks for mistakes. */
static void apply(struct settings *settings, char *text, struct setting setting,
                  const struct settings_source *source)
{
    struct settings unused = {.owner = 0};
    char *name = trim(text);
    char *end = name + strcspn(name, "= \t");
    char *value = end + strspn(end, " \t");

    if (*name == '\0')
        return;
    setting.value = *value == '\0' ? NULL : unquote(trim(value + (*value == '=')));
    *end = '\0';
    setting.name = name;
    setting.option = option_named(name);

    bool valid = assign(settings ? settings : &unused, &setting);
    if (!valid && source->ignored)
        source->ignored(source->context, &setting);
    if (valid && settings && source->applied)
        source->applied(source->context, &setting);
    settings_free(&unused);
}

/* The name in "[group NAME]", "" if that is malformed, or NULL if the line is something else. */
static const char *section_of(char *line)
{
    if (line[0] != '[')
        return NULL;

    char *word = line + 1 + strspn(line + 1, " \t"), *last = line + strlen(line) - 1;
    if (!starts_with_word(word, "group"))
        return NULL;
    word += strlen("group");
    if (*last != ']' || !ascii_is_space(*word))
        return "";
    *last = '\0';
    return unquote(trim(word));
}

static bool section_applies(struct settings *settings, const struct setting *at,
                            const struct settings_source *source)
{
    const char *user = source->every_group ? "root" : source->user;
    struct fault fault = {.kind = at->group[0] ? FAULT_NONE : FAULT_SECTION};
    bool applies = user && at->group[0] && account_in_group(user, at->group, &fault);

    if (fault.kind != FAULT_NONE) {
        snprintf(fault.path, sizeof fault.path, "%.300s:%u: [group %.150s]", at->file, at->line,
                 at->group);
        fault_keep(&settings->fault, &fault);
    }
    return applies || source->every_group;
}

/* Applies the file's lines above its first section, or its sections. Returns whether it has any. */
static bool apply_file(struct settings *settings, const char *path, bool optional, bool sections,
                       const struct settings_source *source)
{
    struct setting at = {.file = path};
    struct fault fault = {.kind = FAULT_NONE};
    char *text = conffile_read(path, settings->owner, &fault), *rest = text;
    bool applies = false;

    if (!(optional && fault_is_absence(&fault)))
        fault_keep(&settings->fault, &fault);
    for (char *line; rest && (sections || !at.group) && (line = conffile_next_line(&rest));) {
        const char *group = section_of(line = trim(line));

        at.line++;
        if (group) {
            at.group = group;
            applies = sections && section_applies(settings, &at, source);
        } else if (sections == (at.group != NULL)) {
            apply(applies || !sections ? settings : NULL, line, at, source);
        }
    }
    free(text);
    return at.group != NULL;
}

/* The drop-ins in name order and then the main file, as libpwquality reads its own. */
static void apply_files(struct settings *settings, const char *chosen,
                        const struct settings_source *source)
{
    const char *main_file = chosen ? chosen : CONF_PATH;
    struct string_list drop_ins = {.count = 0};
    struct fault fault = {.kind = FAULT_NONE};
    char directory[PATH_MAX];
    bool has_sections = false;

    snprintf(directory, sizeof directory, "%s.d", main_file);
    trust_list(directory, ".conf", settings->owner, &drop_ins, &fault);
    /* Sections come last, so that no file's general setting weakens a group's. */
    for (int sections = 0; sections <= has_sections; sections++) {
        for (size_t i = 0; i < drop_ins.count; i++)
            has_sections |= apply_file(settings, drop_ins.items[i], false, sections, source);
        has_sections |= apply_file(settings, main_file, !chosen, sections, source);
    }
    if (!fault_is_absence(&fault))
        fault_keep(&settings->fault, &fault);
    list_clear(&drop_ins);
    settings->filters.inherited = settings->badwords.inherited = true;
    settings->login_services.inherited = true;
}

void settings_load(struct settings *settings, const struct settings_source *source)
{
    const char *conf = NULL;

    *settings = (struct settings){
        .minlen = 8,
        .minbits = 48,
        .retry = 1,
        .usercheck = 1,
        .gecoscheck = 1,
        .enforcing = 1,
        .owner = source->owner,
    };
    for (int i = 0; i < source->argc; i++)
        if (starts_with_word(source->argv[i], "conf="))
            conf = source->argv[i] + strlen("conf=");
    apply_files(settings, conf, source);

    for (int i = 0; i < source->argc; i++) {
        char *copy = strdup(source->argv[i]);
        if (copy)
            apply(settings, copy, (struct setting){.file = NULL}, source);
        else
            fault_set(&settings->fault, FAULT_SYSTEM, source->argv[i]);
        free(copy);
    }
}

void settings_free(struct settings *settings)
{
    list_clear(&settings->filters);
    list_clear(&settings->group_filters);
    list_clear(&settings->badwords);
    list_clear(&settings->authtok_type);
    list_clear(&settings->login_services);
}
