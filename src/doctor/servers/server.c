/* SPDX-License-Identifier: BSD-3-Clause */
#include "doctor/servers/server.h"

#include "policy/messages.h"
#include "util/child.h"
#include "util/string_lists.h"

#include <dlfcn.h>
#include <string.h>
#include <unistd.h>

enum { OPTIONS_MAX = 64 };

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

static bool can_judge(const char *option_text)
{
    char *words AUTO_FREE = format_string("%s", option_text ? option_text : ""), text[MESSAGE_MAX];
    const char *options[OPTIONS_MAX];
    bool works = true;
    struct settings_source source = {
        .argv = options, .trust.owner = geteuid(), .ignored = print_mistake, .context = &works};
    struct settings settings;
    struct filterset set AUTO(filterset_close) = {0};
    struct verdict verdict;

    for (char *word = strtok(words, " \t\r\n"); word && source.argc < OPTIONS_MAX;
         word = strtok(NULL, " \t\r\n"))
        options[source.argc++] = word;
    settings_load(&settings, &source);
    if (!settings.enforcing) {
        puts("enforcing=0 only warns, and refuses nothing");
        works = false;
    }
    settings_free(&settings);

    source.every_group = true;
    settings_load(&settings, &source);
    filterset_open(&set, &settings);
    judge_listed(&set, "password", strlen("password"), &verdict);
    if (verdict.fault.kind != FAULT_NONE)
        puts(fault_text(&verdict.fault, text));
    else if (verdict.reason != REASON_LISTED)
        puts("no filter holds even \"password\"");
    settings_free(&settings);
    return works && verdict.fault.kind == FAULT_NONE && verdict.reason == REASON_LISTED;
}

static bool works(const void *context)
{
    const struct plugin *plugin = context;
    void *library = plugin->file ? dlopen(plugin->file, RTLD_NOW) : NULL;

    if (plugin->file && (!library || !dlsym(library, plugin->entry_point))) {
        puts(dlerror());
        return false;
    }
    return can_judge(plugin->options);
}

bool try_plugin(const struct plugin *plugin, struct findings *findings)
{
    bool is_root = geteuid() == 0, succeeded;
    char *output AUTO_FREE =
        first_line(run_in_child(works, plugin, is_root ? plugin->user : NULL, &succeeded));

    if (!is_root && (succeeded || access(plugin->file ? plugin->file : "/", F_OK) == 0)) {
        not_checked(findings, "server-unexamined", plugin->server,
                    "only root can try the plug-in as the user %s", plugin->user);
        succeeded = true;
    } else if (succeeded) {
        all_right(findings, "plugin-works", plugin->server,
                  "uses the plug-in, and its user, %s, can read the data", plugin->user);
    } else {
        problem(findings, "plugin-fails", plugin->server,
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

/* The servers' domains must be able to read the files too, though no PAM line may name them. */
static void note_default_files(struct host *host)
{
    struct settings settings AUTO(settings_free) = {0};
    struct filterset set AUTO(filterset_close) = {0};

    settings_load(&settings, &(struct settings_source){.trust = watching_trust(host)});
    filterset_open(&set, &settings);
}

void examine_servers(struct host *host, bool needs_one)
{
    struct findings *findings = host->findings;
    size_t before = findings->covered.count;

    if (examine_kerberos(findings))
        list_append(&findings->covered, "kadmind");
    if (examine_openldap(findings))
        list_append(&findings->covered, "slapd");
    if (examine_samba(findings))
        list_append(&findings->covered, "Samba");
    if (findings->covered.count > before)
        note_default_files(host);
    else if (needs_one && problems_in(findings) + findings->at_level[LEVEL_UNKNOWN] == 0)
        problem(findings, "no-server", "servers",
                "see bloompw-krb5(8), bloompw-openldap(8) or bloompw-samba(8)",
                "no server on this host was found to use bloompw");
}
