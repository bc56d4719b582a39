/* SPDX-License-Identifier: BSD-3-Clause */
#include "cli/policy.h"

#include "policy/messages.h"

#include <stdlib.h>
#include <strings.h>
#include <unistd.h>

/* The module takes only absolute paths; here they may be relative to the current directory. */
static char *path_option(const char *name, const char *path)
{
    char directory[PATH_MAX];

    if (path[0] == '/' || path[0] == '\0' || !getcwd(directory, sizeof directory))
        return format_string("%s%s", name, path);
    return format_string("%s%s/%s", name, directory, path);
}

static char *module_option(const char *option)
{
    static const char *const paths[] = {"filter=", "conf="};

    for (size_t i = 0; i < COUNT_OF(paths); i++)
        if (strncasecmp(option, paths[i], strlen(paths[i])) == 0)
            return path_option(paths[i], option + strlen(paths[i]));
    return format_string("%s", option);
}

/* The module goes on past a mistake in the file, so this does too; one in --set is an error. */
static void complain(void *context, const struct setting *setting)
{
    char text[MESSAGE_MAX];

    if (setting->file)
        note("warning: %s", ignored_text(setting, text));
    else
        error_set(context, "--set: %s", ignored_text(setting, text));
}

int next_own_option(const struct arguments *arguments, struct policy *policy)
{
    struct job_options unused = default_options();
    struct string_list *options = &policy->options;
    int code;

    while ((code = next_option(arguments, &unused)) == 'f' || code == OPTION_SET ||
           code == OPTION_USER) {
        if (code == OPTION_USER) {
            policy->user = optarg;
            continue;
        }
        options->items = reallocate(options->items, options->count + 1, sizeof *options->items);
        options->items[options->count++] =
            code == 'f' ? path_option("filter=", optarg) : module_option(optarg);
    }
    return code;
}

bool policy_open(struct policy *policy, struct error *error)
{
    settings_load(&policy->settings,
                  &(struct settings_source){.argc = (int)policy->options.count,
                                            .argv = (const char *const *)policy->options.items,
                                            .owner = geteuid(),
                                            .user = policy->user,
                                            .ignored = complain,
                                            .context = error});
    filterset_open(&policy->set, &policy->settings);
    return !error->text[0];
}

void policy_close(struct policy *policy)
{
    filterset_close(&policy->set);
    settings_free(&policy->settings);
    list_clear(&policy->options);
}
