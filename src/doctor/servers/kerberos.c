/* SPDX-License-Identifier: BSD-3-Clause */
/* Does kadmind load our plug-in? The installed libkrb5 reads the configuration. */
#include "doctor/servers/server.h"
#include "policy/stringlist.h"
#include "util/child.h"
#include "util/string_lists.h"
#include "util/system.h"

#include <dlfcn.h>
#include <string.h>
#include <unistd.h>

#define SERVER "kadmind"

/* In the order in which kadmind reads them: on Debian, on Fedora, and the one for all programs. */
static const char *const files[] = {"/etc/krb5kdc/kdc.conf", "/var/kerberos/krb5kdc/kdc.conf",
                                    "/etc/krb5.conf", NULL};

/* From <profile.h>, which the tool is built without. */
struct profile {
    void *library, *handle;
    long (*init)(const char *const *files, void **handle);
    long (*get_values)(void *handle, const char *const *names, char ***values);
    void (*free_list)(char **values);
    void (*release)(void *handle);
};

static bool profile_load(struct profile *profile)
{
    void *library = dlopen("libkrb5.so.3", RTLD_NOW | RTLD_NODELETE);

    *profile = (struct profile){.library = library};
    return LOAD(library, "profile_init", profile->init) &&
           LOAD(library, "profile_get_values", profile->get_values) &&
           LOAD(library, "profile_free_list", profile->free_list) &&
           LOAD(library, "profile_release", profile->release);
}

static struct string_list values_of(const struct profile *profile, const char *section,
                                    const char *name, const char *inner_name)
{
    struct string_list list = {.count = 0};
    char **values = NULL;

    if (profile->get_values(profile->handle, (const char *[]){section, name, inner_name, NULL},
                            &values) != 0)
        return list;
    for (char **value = values; *value; value++)
        list_add(&list, *value);
    profile->free_list(values);
    return list;
}

/* Does "plugins, pwqual, NAME" have the value `module`? With no values at all, `if_none`. */
static bool lists(const struct profile *profile, const char *name, const char *module, bool if_none)
{
    struct string_list values AUTO(list_clear) = values_of(profile, "plugins", "pwqual", name);

    return values.count == 0 ? if_none : list_has(&values, module);
}

static char *plugin_path(const struct profile *profile, const char *file)
{
    struct string_list base AUTO(list_clear) =
        values_of(profile, "libdefaults", "plugin_base_dir", NULL);
    Dl_info library = {.dli_fname = "/"};

    dladdr(dlsym(profile->library, "profile_init"), &library);

    char *directory AUTO_FREE = directory_of(library.dli_fname);
    return file[0] == '/'   ? format_string("%s", file)
           : base.count > 0 ? format_string("%s/%s", base.items[0], file)
                            : format_string("%s/krb5/plugins/%s", directory, file);
}

/* `line` is "NAME:FILE". */
static bool try_module(const struct profile *profile, char *line, struct findings *findings)
{
    char *colon = strchr(line, ':');

    if (!colon) {
        problem(findings, "plugin-fails", SERVER, "compare it with bloompw-krb5(8)",
                "\"module = %s\" lacks the colon between a name and a file", line);
        return false;
    }
    *colon = '\0';
    if (lists(profile, "disable", line, false) || !lists(profile, "enable_only", line, true))
        return false;

    char *path AUTO_FREE = plugin_path(profile, colon + 1);
    char *entry_point AUTO_FREE = format_string("pwqual_%s_initvt", line);
    bool is_ours = strcasestr(line, "bloompw") || strcasestr(colon + 1, "bloompw");
    bool works = is_ours && try_plugin(&(struct plugin){.server = SERVER,
                                                        .user = "root",
                                                        .file = path,
                                                        .entry_point = entry_point},
                                       findings);

    if (!is_ours && access(path, F_OK) != 0)
        add_finding(findings, LEVEL_WARNING, "other-plugin-missing", SERVER, path, NULL,
                    "the plug-in %s is not there, and it goes on without", path);
    return works;
}

static bool examine(const char *mention, struct findings *findings)
{
    unsigned problems = problems_in(findings);
    struct profile profile;
    bool reached = false;

    if (!profile_load(&profile)) {
        not_checked(findings, "server-unexamined", SERVER,
                    "MIT's libkrb5, which reads its configuration, does not load");
    } else if (profile.init(files, &profile.handle) != 0) {
        if (mention)
            problem(findings, "server-unreadable", mention,
                    "run \"kadmin.local\", which tells what is wrong",
                    "names bloompw, but libkrb5 cannot read the configuration");
        else
            not_checked(findings, "server-unexamined", SERVER,
                        "libkrb5 cannot read its configuration");
    } else {
        struct string_list modules AUTO(list_clear) =
            values_of(&profile, "plugins", "pwqual", "module");

        for (size_t i = 0; i < modules.count; i++)
            reached |= try_module(&profile, modules.items[i], findings);
        if (!reached && problems_in(findings) == problems)
            report_unused(SERVER, mention, "bloompw-krb5", findings);
        profile.release(profile.handle);
    }
    return reached;
}

bool examine_kerberos(struct findings *findings)
{
    char *program AUTO_FREE = find_program(SERVER), *mention AUTO_FREE = NULL,
                  *unread AUTO_FREE = NULL;
    bool reached = false;

    for (size_t i = 0; files[i] && !mention; i++)
        mention = find_mention(files[i], &unread);
    if (program && unread)
        add_finding(findings, LEVEL_UNKNOWN, "server-unexamined", SERVER, unread, NULL, "%s",
                    unread);
    if (program && (mention || !unread))
        reached = examine(mention, findings);
    else if (mention)
        not_checked(findings, "server-unexamined", mention,
                    "names bloompw, but " SERVER " is not on this host");
    return reached;
}
