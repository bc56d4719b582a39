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

/* Cuts "name", "name = value" or "name value" apart. False for an empty line. */
static bool parse_setting(char *text, struct setting *setting)
{
    char *name = trim(text);
    char *end = name + strcspn(name, "= \t");
    char *value = end + strspn(end, " \t");

    if (*name == '\0')
        return false;
    if (*value == '=')
        setting->value = unquote(trim(value + 1));
    else if (*value != '\0')
        setting->value = unquote(value);
    *end = '\0';
    setting->name = name;
    setting->option = option_named(name);
    return true;
}

/* Returns whether the setting is taken. If not, the source is told why. */
static bool assign(struct settings *settings, struct setting *setting,
                   const struct settings_source *source)
{
    if (setting->option && option_assign(setting, settings))
        return true;
    complain(source, *setting, setting->name, setting->complaint);
    return false;
}

static void apply(struct settings *settings, char *text, struct setting at,
                  const struct settings_source *source)
{
    if (parse_setting(text, &at) && assign(settings, &at, source) && source->applied)
        source->applied(source->context, &at);
}

/* For a line of a section that is for others. */
static void look_for_mistakes(char *text, struct setting at, const struct settings_source *source)
{
    struct settings unused = {.minlen = 0};

    at.in_doubt = false;
    if (parse_setting(text, &at))
        assign(&unused, &at, source);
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

static void fault_at_section(struct settings *settings, const struct setting *at,
                             struct fault fault)
{
    snprintf(fault.path, sizeof fault.path, "%.300s:%u: [group %.150s]", at->file, at->line,
             at->group);
    fault_keep(&settings->fault, &fault);
}

/* Is the source's user in the section's group? If that cannot be asked, it is a fault. */
static enum answer membership(struct settings *settings, const struct setting *at,
                              const struct settings_source *source)
{
    struct fault fault = {.kind = FAULT_NONE};
    enum answer answer = ANSWER_NO;

    if (source->only_group && at->group[0])
        return strcmp(at->group, source->only_group) == 0 ? ANSWER_YES : ANSWER_NO;
    if (!at->group[0])
        fault.kind = FAULT_SECTION;
    else if (source->user)
        answer = account_in_group(source->user, at->group, &fault);
    if (fault.kind != FAULT_NONE)
        fault_at_section(settings, at, fault);
    if (source->every_group)
        return ANSWER_YES;
    return answer;
}

/* The lines below the header can only tighten the rule from now on. */
static void meet_strange_header(struct setting *at, const char *line,
                                const struct settings_source *source)
{
    at->in_doubt = true;
    complain(source, *at, line,
             "is not of the form [group NAME], so the lines below it can only tighten the rule");
}

/* Applies the lines above the first section, and notes whether there is one. */
static void apply_general_lines(struct settings *settings, const char *path, char *text,
                                const struct settings_source *source)
{
    struct setting at = {.file = path};

    for (char *line; (line = conffile_next_line(&text));) {
        line = trim(line);
        at.line++;
        if (section_of(line)) {
            settings->has_sections = true;
            return;
        }
        if (is_strange_header(line))
            meet_strange_header(&at, line, source);
        else
            apply(settings, line, at, source);
    }
}

/* Applies the sections that are for the source's user. */
static void apply_sections(struct settings *settings, const char *path, char *text,
                           const struct settings_source *source)
{
    struct setting at = {.file = path};
    enum answer member = ANSWER_NO;

    for (char *line; (line = conffile_next_line(&text));) {
        line = trim(line);
        at.line++;

        const char *group = section_of(line);
        if (group) {
            at.group = group;
            member = membership(settings, &at, source);
            at.in_doubt = member == ANSWER_UNSURE;
            if (at.in_doubt)
                complain(source, at, group,
                         "may be a group of this user, so its section applies where it tightens "
                         "the rule");
        } else if (!at.group) {
            continue;
        } else if (is_strange_header(line)) {
            at.group = "";
            member = ANSWER_UNSURE;
            meet_strange_header(&at, line, source);
        } else if (member == ANSWER_NO) {
            look_for_mistakes(line, at, source);
        } else {
            apply(settings, line, at, source);
        }
    }
}

typedef void apply_part(struct settings *settings, const char *path, char *text,
                        const struct settings_source *source);

/* The configuration: drop-ins in name order and then the main file, as libpwquality has it. */
struct files {
    struct string_list drop_ins;
    const char *main;
    bool main_is_optional;
};

static void apply_file(struct settings *settings, const char *path, bool optional, apply_part *part,
                       const struct settings_source *source)
{
    const struct trust *trust = &settings->trust;
    struct fault fault = {.kind = FAULT_NONE};

    if (source->candidate)
        trust = NULL;

    char *text = conffile_read(path, trust, &fault);
    if (text)
        part(settings, path, text, source);
    else if (!(optional && fault_is_absence(&fault)))
        fault_keep(&settings->fault, &fault);
    free(text);
}

static void apply_each_file(struct settings *settings, const struct files *files, apply_part *part,
                            const struct settings_source *source)
{
    for (size_t i = 0; i < files->drop_ins.count; i++)
        apply_file(settings, files->drop_ins.items[i], false, part, source);
    apply_file(settings, files->main, files->main_is_optional, part, source);
}

/* The main file that the source names, or NULL. */
static const char *chosen_file(const struct settings_source *source)
{
    if (source->candidate)
        return source->candidate;
    for (int i = source->argc - 1; i >= 0; i--)
        if (starts_with_word(source->argv[i], "conf="))
            return source->argv[i] + strlen("conf=");
    return NULL;
}

static void apply_files(struct settings *settings, const struct settings_source *source)
{
    struct files files = {.main = chosen_file(source)};
    struct fault fault = {.kind = FAULT_NONE};
    char directory[PATH_MAX];

    if (!files.main)
        files = (struct files){.main = CONF_PATH, .main_is_optional = true};
    snprintf(directory, sizeof directory, "%s.d", files.main);
    if (!source->candidate)
        trust_list(directory, ".conf", &settings->trust, &files.drop_ins, &fault);
    apply_each_file(settings, &files, apply_general_lines, source);
    /* Sections come last, so that no file's general setting weakens a group's. */
    if (settings->has_sections)
        apply_each_file(settings, &files, apply_sections, source);
    if (!fault_is_absence(&fault))
        fault_keep(&settings->fault, &fault);
    list_clear(&files.drop_ins);
}

/* An option on the PAM line replaces all that the files say of it. */
static void apply_pam_line(struct settings *settings, const struct settings_source *source)
{
    for (const struct policy_option *option = policy_options; option->name; option++)
        if (option->accumulates)
            option_list(option, settings)->inherited = true;
    for (int i = 0; i < source->argc; i++) {
        char *copy = strdup(source->argv[i]);

        if (copy)
            apply(settings, copy, (struct setting){.file = NULL}, source);
        else
            fault_set(&settings->fault, FAULT_SYSTEM, source->argv[i]);
        free(copy);
    }
}

/* Leaves the file's lines without their comments, and with LF between them. */
static void strip_comments(char *text)
{
    char *end = text;

    for (char *rest = text, *line; (line = conffile_next_line(&rest));) {
        size_t size = strlen(line);

        memmove(end, line, size);
        end += size;
        if (*rest)
            *end++ = '\n';
    }
    *end = '\0';
}

static void read_denied_lines(struct settings *settings, const char *path)
{
    char *text = conffile_read(path, &settings->trust, &settings->fault);

    if (!text)
        return;
    strip_comments(text);
    if (!list_add(&settings->denied_lines, text))
        fault_set(&settings->fault, FAULT_SYSTEM, path);
    free(text);
}

void settings_load(struct settings *settings, const struct settings_source *source)
{
    *settings = (struct settings){.trust = source->trust};
    options_set_defaults(settings);
    apply_files(settings, source);
    apply_pam_line(settings, source);
    for (size_t i = 0; i < settings->denied_files.count; i++)
        if (settings->denied_files.items[i][0])
            read_denied_lines(settings, settings->denied_files.items[i]);
}

void settings_free(struct settings *settings)
{
    for (const struct policy_option *option = policy_options; option->name; option++)
        if (option->type == VALUE_STRING)
            list_clear(option_list(option, settings));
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
