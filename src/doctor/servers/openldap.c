/* SPDX-License-Identifier: BSD-3-Clause */
/* Does slapd's ppolicy overlay call our check module? */
#include "doctor/servers/ldif.h"
#include "doctor/servers/server.h"
#include "doctor/servers/slapd.h"

#include <stdlib.h>
#include <string.h>
#include <strings.h>
#include <unistd.h>

#define SERVER "slapd"
#define MANUAL "bloompw-openldap"
#define COMPARE "compare it with " MANUAL "(8)"

struct directory {
    struct slapd slapd;
    char *configuration; /* as entries, like the next */
    char *policies;      /* of every database */
    bool reached;
    struct findings *findings;
};

static bool has_value(const char *entry, const char *attribute, const char *wanted)
{
    char *value = ldif_value(entry, attribute);
    bool same = strcasecmp(value, wanted) == 0;

    free(value);
    return same;
}

/* Good enough for two spellings of one name. */
static bool same_name(const char *a, const char *b)
{
    for (;; a++, b++) {
        a += strspn(a, " ");
        b += strspn(b, " ");
        if (strncasecmp(a, b, 1) != 0 || *a == '\0')
            return *a == '\0' && *b == '\0';
    }
}

/* slapd looks in its module path, and then leaves the name to the dynamic linker. */
static char *module_file(const struct directory *directory, const char *name)
{
    char *paths = ldif_value(directory->configuration, "olcModulePath"), *file = NULL;
    char *all = format_string("%s:/usr/lib/ldap:/usr/lib64/openldap", paths);

    for (char *path = strtok(all, ":"); path && name[0] != '/' && !file; path = strtok(NULL, ":")) {
        file = format_string("%s/%s", path, name);
        if (access(file, F_OK) != 0) {
            free(file);
            file = NULL;
        }
    }
    free(all);
    free(paths);
    return file ? file : format_string("%s", name);
}

/* Does this policy, under this overlay, send a password to our module? */
static bool try_policy(const struct directory *directory, const char *overlay, const char *policy)
{
    bool is_2_5 = directory->slapd.is_2_5, works = false;
    char *name = ldif_value(policy, "dn"), *options = ldif_value(policy, "pwdCheckModuleArg");
    char *module =
        ldif_value(is_2_5 ? policy : overlay, is_2_5 ? "pwdCheckModule" : "olcPPolicyCheckModule");
    char *named = ldif_value(policy, "pwdCheckModule"), *file = module_file(directory, module);
    bool is_on = is_2_5 || has_value(policy, "pwdUseCheckModule", "TRUE");

    if (!strcasestr(module, "bloompw") || !is_on) {
        if (strcasestr(named, "bloompw"))
            problem(directory->findings, COMPARE,
                    SERVER ": %s names bloompw in vain: since 2.6 the overlay needs "
                           "olcPPolicyCheckModule, and the policy \"pwdUseCheckModule: TRUE\"",
                    name);
    } else if (has_value(policy, "pwdCheckQuality", "") ||
               has_value(policy, "pwdCheckQuality", "0")) {
        problem(directory->findings, "give it \"pwdCheckQuality: 2\"",
                SERVER ": %s checks no password's quality, so the module is never called", name);
    } else {
        works = try_plugin(&(struct plugin){.server = SERVER,
                                            .user = directory->slapd.user,
                                            .file = file,
                                            .entry_point = "check_password",
                                            .options = options},
                           directory->findings);
        if (has_value(policy, "pwdCheckQuality", "1"))
            warning(
                directory->findings,
                SERVER
                ": %s has pwdCheckQuality 1, so a password that arrives hashed is stored unchecked",
                name);
    }
    free(name);
    free(options);
    free(module);
    free(named);
    free(file);
    return works;
}

static void examine_overlay(struct directory *directory, const char *overlay)
{
    char *name = ldif_value(overlay, "dn"), *wanted = ldif_value(overlay, "olcPPolicyDefault");
    char *policies = format_string("%s", directory->policies), *rest = policies;
    bool has_default = false, by_default = false, by_any = false;

    for (const char *policy; (policy = ldif_next_entry(&rest));) {
        char *policy_name = ldif_value(policy, "dn");
        bool works = try_policy(directory, overlay, policy);

        has_default |= same_name(policy_name, wanted);
        by_default |= works && same_name(policy_name, wanted);
        by_any |= works;
        free(policy_name);
    }
    if (by_any && wanted[0] && !has_default)
        problem(directory->findings, "correct olcPPolicyDefault, or add that entry",
                SERVER ": %s: its default policy, %s, is not there, so nothing is checked", name,
                wanted);
    else if (by_any && !by_default)
        warning(directory->findings,
                SERVER ": %s: its default policy does not use bloompw, so only entries with a "
                       "pwdPolicySubentry are checked",
                name);
    if (by_any && !has_value(overlay, "olcPPolicyHashCleartext", "TRUE"))
        warning(
            directory->findings,
            SERVER
            ": %s: without \"olcPPolicyHashCleartext: TRUE\", ldapmodify stores passwords in clear",
            name);
    directory->reached |= by_any;
    free(policies);
    free(wanted);
    free(name);
}

/* False if a database could not be read. */
static bool read_policies(struct directory *directory)
{
    char *entries = format_string("%s", directory->configuration), *rest = entries;
    bool complete = true;

    directory->policies = format_string("%s", "");
    for (const char *entry; (entry = ldif_next_entry(&rest));) {
        char *database = ldif_value(entry, "olcDatabase");
        bool succeeded = true;

        if (database[0] == '{' && !has_value(entry, "olcDbDirectory", "")) {
            char *found = slapd_entries(&directory->slapd, (int)strtol(database + 1, NULL, 10),
                                        "(pwdAttribute=*)", &succeeded);
            char *all = format_string("%s\n%s", directory->policies, succeeded ? found : "");

            if (!succeeded)
                not_checked(directory->findings, SERVER ": the database %s: %s", database,
                            first_line(found));
            free(directory->policies);
            directory->policies = all;
            free(found);
        }
        complete &= succeeded;
        free(database);
    }
    free(entries);
    return complete;
}

static void examine(struct directory *directory, const char *mention)
{
    unsigned problems = directory->findings->problems;
    char *entries = format_string("%s", directory->configuration), *rest = entries;
    bool complete = read_policies(directory);

    for (const char *entry; (entry = ldif_next_entry(&rest));)
        if (strcasestr(entry, "\nobjectClass: olcPPolicyConfig"))
            examine_overlay(directory, entry);
    if (!mention && strcasestr(directory->policies, "bloompw-openldap"))
        mention = "a password policy in the directory";
    if (complete && !directory->reached && directory->findings->problems == problems)
        report_unused(SERVER, mention, MANUAL, directory->findings);
    free(directory->policies);
    free(entries);
}

bool examine_openldap(struct findings *findings)
{
    struct directory directory = {.findings = findings};
    char *unread = NULL;
    bool succeeded;

    if (!slapd_find(&directory.slapd))
        return false;

    char *mention = find_mention(directory.slapd.configuration, &unread);
    directory.configuration = slapd_entries(&directory.slapd, 0, "(objectClass=*)", &succeeded);
    if (succeeded)
        examine(&directory, mention);
    else if (mention && geteuid() == 0)
        problem(findings, COMPARE,
                "%s: names bloompw, but " SERVER " cannot read its configuration: %s", mention,
                first_line(directory.configuration));
    else
        not_checked(findings, SERVER ": %s", unread ? unread : first_line(directory.configuration));
    free(directory.configuration);
    free(mention);
    free(unread);
    slapd_free(&directory.slapd);
    return directory.reached;
}
