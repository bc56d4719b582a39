/* SPDX-License-Identifier: BSD-3-Clause */
#include "doctor/servers/server.h"

#include "doctor/findings/origins.h"
#include "policy/messages.h"
#include "util/child.h"
#include "util/string_lists.h"

#include <dlfcn.h>
#include <string.h>
#include <unistd.h>

char *first_line(char *output)
{
    output[strcspn(output, "\n")] = '\0';
    return output;
}

static void print_mistake(void *context, const struct setting *setting)
{
    char text[MESSAGE_MAX];

    printf("%s\n", ignored_text(setting, text));
    *(bool *)context = false;
}

static bool refuses_common(const struct traced *traced, const char *group)
{
    struct filterset set AUTO(filterset_close) = {0};
    struct verdict verdict;
    char text[MESSAGE_MAX];

    filterset_open(&set, &traced->settings);
    judge_listed(&set, "password", strlen("password"), &verdict);
    if (verdict.fault.kind == FAULT_NONE && verdict.reason == REASON_LISTED)
        return true;
    if (verdict.fault.kind == FAULT_NONE) {
        fputs("no filter holds even \"password\"", stdout);
    } else {
        const char *origin = origin_of_path(traced, verdict.fault.path);

        fputs(fault_text(&verdict.fault, text), stdout);
        if (origin)
            printf("; the setting is at %s", origin);
    }
    if (group)
        printf(" (for members of the group %s)", group);
    putchar('\n');
    return false;
}

static bool enforces(const struct traced *traced)
{
    if (traced->settings.enforcing)
        return true;
    printf("%s: enforcing=0 only warns of common passwords\n",
           origin_of_option(traced, "enforcing"));
    return false;
}

static bool works_for(const struct settings_source *source)
{
    struct traced traced AUTO(traced_free) = {.line = NULL};

    traced_load(&traced, *source, "the plug-in's options");
    return (source->only_group || enforces(&traced)) && refuses_common(&traced, source->only_group);
}

static bool has_no_mistake(struct settings_source source)
{
    struct settings settings AUTO(settings_free) = {0};
    char text[MESSAGE_MAX];
    bool is_right = true;

    source.every_group = true;
    source.user = "";
    source.ignored = print_mistake;
    source.context = &is_right;
    settings_load(&settings, &source);
    if (settings.fault.kind == FAULT_NO_GROUP)
        puts(fault_text(&settings.fault, text));
    return is_right && settings.fault.kind != FAULT_NO_GROUP;
}

/* Prints the cause if it cannot. */
static bool can_judge(const struct plugin *plugin)
{
    char *words AUTO_FREE = format_string("%s", plugin->options ? plugin->options : "");
    const char **options AUTO_FREE = allocate(strlen(words) + 1, sizeof *options);
    struct settings_source source = {.argv = options, .trust.owner = geteuid()};
    struct string_list groups AUTO(list_clear) = {.count = 0};

    for (char *word = strtok(words, " \t\r\n"); word; word = strtok(NULL, " \t\r\n"))
        options[source.argc++] = word;

    bool can = has_no_mistake(source) && works_for(&source);
    list_sections(source, &groups);
    for (size_t i = 0; can && i < groups.count; i++) {
        source.only_group = groups.items[i];
        can = works_for(&source);
    }
    return can;
}

static bool works(const void *context)
{
    const struct plugin *plugin = context;
    void *library = plugin->file ? dlopen(plugin->file, RTLD_NOW) : NULL;

    if (plugin->file && (!library || !dlsym(library, plugin->entry_point))) {
        puts(dlerror());
        return false;
    }
    return can_judge(plugin);
}

bool try_plugin(const struct plugin *plugin, struct findings *findings)
{
    bool is_root = geteuid() == 0, succeeded;
    char *output AUTO_FREE =
        first_line(run_in_child(works, plugin, is_root ? plugin->user : NULL, &succeeded));

    list_append(&findings->configured, plugin->server);
    if (!is_root && (succeeded || access(plugin->file ? plugin->file : "/", F_OK) == 0)) {
        not_checked(findings, "server-unexamined", plugin->server,
                    "only root can try the plug-in as the user %s", plugin->user);
        succeeded = true;
    } else if (succeeded) {
        all_right(findings, "plugin-works", plugin->server,
                  "uses the plug-in, and its user, %s, can read the data", plugin->user);
    } else {
        add_finding(findings, LEVEL_PROBLEM, "plugin-fails", plugin->server,
                    plugin->options ? plugin->options : "",
                    "correct the line that names the plug-in, or the file that is named here",
                    "the plug-in does not work for the user %s: %s", plugin->user, output);
    }
    return succeeded;
}

void report_unused(const char *server, const char *mention, const char *manual,
                   struct findings *findings)
{
    char *fix AUTO_FREE = format_string("compare it with %s(8), or remove it", manual);

    if (mention)
        problem(findings, "plugin-unreached", mention, fix,
                "names bloompw in vain: %s does not use it", server);
    else
        warning(findings, "server-unprotected", server,
                "%s is on this host, and does not use bloompw; see %s(8)", server, manual);
}
