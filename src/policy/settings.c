/* SPDX-License-Identifier: BSD-3-Clause */
#include "policy/settings.h"

#include "filter/text.h"
#include "policy/account.h"
#include "policy/conffile.h"
#include "policy/options.h"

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

static void complain(const struct settings_source *source, struct setting at, const char *name,
                     const char *complaint)
{
    at.name = name;
    at.complaint = complaint;
    if (source->ignored)
        source->ignored(source->context, &at);
}

/* Applies "name", "name = value" or "name value". With no settings, it only looks for mistakes. */
static void apply(struct settings *settings, char *text, struct setting setting,
                  const struct settings_source *source)
{
    struct settings unused = {.minlen = 0};
    char *name = trim(text);
    char *end = name + strcspn(name, "= \t");
    char *value = end + strspn(end, " \t");

    if (*name == '\0')
        return;
    setting.value = *value == '\0' ? NULL : unquote(trim(value + (*value == '=')));
    *end = '\0';
    setting.name = name;
    setting.option = option_named(name);

    setting.in_doubt &= settings != NULL;

    bool valid = setting.option && option_assign(&setting, settings ? settings : &unused);
    if (!valid)
        complain(source, setting, name, setting.complaint);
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

/* Such as "[kiosk]", "<Group kiosk>", "kiosk:" or "group kiosk". */
static bool is_strange_header(const char *line)
{
    return line[0] == '[' || starts_with_word(line, "group") ||
           (strpbrk(line, "]<({:") && !strpbrk(line, "= \t")) || line[0] == '<';
}

static bool section_applies(struct settings *settings, struct setting *at,
                            const struct settings_source *source)
{
    const char *user = source->every_group ? "" : source->user;
    struct fault fault = {.kind = at->group[0] ? FAULT_NONE : FAULT_SECTION};
    enum answer member =
        user && at->group[0] ? account_in_group(user, at->group, &fault) : ANSWER_NO;

    at->in_doubt = member == ANSWER_UNSURE;
    if (at->in_doubt)
        complain(source, *at, at->group,
                 "may be a group of this user, so its section applies where it tightens the rule");
    if (fault.kind != FAULT_NONE) {
        snprintf(fault.path, sizeof fault.path, "%.300s:%u: [group %.150s]", at->file, at->line,
                 at->group);
        fault_keep(&settings->fault, &fault);
    }
    return member != ANSWER_NO || source->every_group;
}

/* Applies the file's lines above its first section, or its sections. Returns whether it has any. */
static bool apply_file(struct settings *settings, const char *path, bool optional, bool sections,
                       const struct settings_source *source)
{
    struct setting at = {.file = path};
    struct fault fault = {.kind = FAULT_NONE};
    char *text = conffile_read(path, source->candidate ? NULL : &settings->trust, &fault),
         *rest = text;
    bool applies = false;

    if (!(optional && fault_is_absence(&fault)))
        fault_keep(&settings->fault, &fault);
    for (char *line; rest && (sections || !at.group) && (line = conffile_next_line(&rest));) {
        const char *group = section_of(line = trim(line));

        at.line++;
        if (group) {
            at.group = group;
            applies = sections && section_applies(settings, &at, source);
        } else if (sections != (at.group != NULL)) {
            /* It belongs to the other pass. */
        } else if (is_strange_header(line)) {
            applies = at.in_doubt = true;
            at.group = at.group ? "" : NULL;
            complain(
                source, at, line,
                "is not of the form [group NAME], so the lines below it can only tighten the rule");
        } else {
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

    snprintf(directory, sizeof directory, "%s.d", main_file);
    if (!source->candidate)
        trust_list(directory, ".conf", &settings->trust, &drop_ins, &fault);
    /* Sections come last, so that no file's general setting weakens a group's. */
    for (int sections = 0; sections <= settings->has_sections; sections++) {
        for (size_t i = 0; i < drop_ins.count; i++)
            settings->has_sections |=
                apply_file(settings, drop_ins.items[i], false, sections, source);
        settings->has_sections |= apply_file(settings, main_file, !chosen, sections, source);
    }
    if (!fault_is_absence(&fault))
        fault_keep(&settings->fault, &fault);
    list_clear(&drop_ins);
    settings->filters.inherited = settings->badwords.inherited = true;
    settings->deny_containing.inherited = settings->login_services.inherited = true;
    settings->denied_files.inherited = true;
}

static void read_denied_lines(struct settings *settings, const char *path)
{
    char *text = conffile_read(path, &settings->trust, &settings->fault), *end = text;

    for (char *rest = text, *line; text && (line = conffile_next_line(&rest)); *end++ = '\n') {
        size_t size = strlen(line);

        end = (char *)memmove(end, line, size) + size;
        if (!*rest)
            break;
    }
    if (text) {
        *end = '\0';
        if (!list_add(&settings->denied_lines, text))
            fault_set(&settings->fault, FAULT_SYSTEM, path);
    }
    free(text);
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
        .trust = source->trust,
    };
    for (int i = 0; i < source->argc; i++)
        if (starts_with_word(source->argv[i], "conf="))
            conf = source->argv[i] + strlen("conf=");
    apply_files(settings, source->candidate ? source->candidate : conf, source);

    for (int i = 0; i < source->argc; i++) {
        char *copy = strdup(source->argv[i]);
        if (copy)
            apply(settings, copy, (struct setting){.file = NULL}, source);
        else
            fault_set(&settings->fault, FAULT_SYSTEM, source->argv[i]);
        free(copy);
    }
    for (size_t i = 0; i < settings->denied_files.count; i++)
        if (settings->denied_files.items[i][0])
            read_denied_lines(settings, settings->denied_files.items[i]);
}

void settings_free(struct settings *settings)
{
    for (const struct policy_option *option = policy_options; option->name; option++)
        if (option->type == VALUE_STRING)
            list_clear((void *)((char *)settings + option->offset));
    list_clear(&settings->more_filters);
    list_clear(&settings->denied_lines);
}

bool is_login_service(const struct settings *settings, const char *service)
{
    bool is_named = settings->login_services.count == 0 && name_is_in(service, LOGIN_SERVICES);

    for (size_t i = 0; i < settings->login_services.count; i++)
        is_named |= name_is_in(service, settings->login_services.items[i]);
    return is_named;
}
