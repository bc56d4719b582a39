/* SPDX-License-Identifier: BSD-3-Clause */
#include "doctor/findings/origins.h"

#include "util/string_lists.h"

#include <string.h>

char *place_of_setting(const struct setting *setting, const char *line)
{
    if (setting->file)
        return format_string("%s:%u", setting->file, setting->line);
    return format_string("%s", line);
}

static void keep_origin(void *context, const struct setting *setting)
{
    struct traced *traced = context;

    list_append(&traced->names, setting->option->name);
    list_append(&traced->values, setting->value ? setting->value : "1");
    list_take(&traced->places, place_of_setting(setting, traced->line));
}

void traced_load(struct traced *traced, struct settings_source source, const char *line)
{
    *traced = (struct traced){.line = line};
    source.ignored = NULL;
    source.applied = keep_origin;
    source.context = traced;
    settings_load(&traced->settings, &source);
}

void traced_free(struct traced *traced)
{
    settings_free(&traced->settings);
    list_clear(&traced->names);
    list_clear(&traced->values);
    list_clear(&traced->places);
}

const char *origin_of_option(const struct traced *traced, const char *name)
{
    for (size_t i = traced->names.count; i-- > 0;)
        if (strcmp(traced->names.items[i], name) == 0)
            return traced->places.items[i];
    return traced->line;
}

static bool is_below(const char *path, const char *directory)
{
    size_t size = strlen(directory);

    return size > 0 && strncmp(path, directory, size) == 0 &&
           (path[size] == '/' || directory[size - 1] == '/');
}

const char *origin_of_path(const struct traced *traced, const char *path)
{
    const char *related = NULL;

    for (size_t i = traced->names.count; i-- > 0;) {
        const char *value = traced->values.items[i];

        if (!option_named(traced->names.items[i])->is_path)
            continue;
        if (strcmp(value, path) == 0)
            return traced->places.items[i];
        if (!related && (is_below(path, value) || is_below(value, path)))
            related = traced->places.items[i];
    }
    return related;
}

static void keep_group(void *groups, const struct setting *setting)
{
    if (setting->group && setting->group[0] &&
        !list_has((struct string_list *)groups, setting->group))
        list_append(groups, setting->group);
}

void list_sections(struct settings_source source, struct string_list *groups)
{
    struct settings settings AUTO(settings_free) = {0};

    source.every_group = true;
    source.ignored = NULL;
    source.applied = keep_group;
    source.context = groups;
    settings_load(&settings, &source);
}
