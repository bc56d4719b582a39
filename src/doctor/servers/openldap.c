/* SPDX-License-Identifier: BSD-3-Clause */
/* Does slapd's ppolicy overlay call our check module? */
#include "doctor/servers/server.h"
#include "doctor/servers/slapd.h"
#include "util/string_lists.h"

#include <stdlib.h>
#include <string.h>
#include <strings.h>
#include <unistd.h>

#define SERVER "slapd"
#define MANUAL "bloompw-openldap"
#define COMPARE "compare it with " MANUAL "(8)"

struct directory {
    struct slapd slapd;
    char *configuration;        /* as entries, like the next */
    char *policies;             /* of every database */
    struct string_list working; /* the policies that use us, under the overlay in hand */
    bool reached;
    struct findings *findings;
};

struct database {
    char name[32]; /* such as {1}mdb */
    int number;
    const char *overlay; /* the entry of its ppolicy overlay, or NULL */
    bool is_bare;        /* it can be read, and nothing sends its passwords to us */
};

static bool has_value(const char *entry, const char *attribute, const char *wanted)
{
    char *value AUTO_FREE = ldif_value(entry, attribute);
    return strcasecmp(value, wanted) == 0;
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

static bool has_name(const struct string_list *names, const char *name)
{
    for (size_t i = 0; i < names->count; i++)
        if (same_name(names->items[i], name))
            return true;
    return false;
}

/* slapd looks in its module path, and then leaves the name to the dynamic linker. */
static char *module_file(const struct directory *directory, const char *name)
{
    char *paths AUTO_FREE = ldif_value(directory->configuration, "olcModulePath");
    char *all AUTO_FREE = format_string("%s:/usr/lib/ldap:/usr/lib64/openldap", paths);

    for (char *path = strtok(all, ":"); path && name[0] != '/'; path = strtok(NULL, ":")) {
        char *file = format_string("%s/%s", path, name);

        if (access(file, F_OK) == 0)
            return file;
        free(file);
    }
    return format_string("%s", name);
}

/* Does this policy, under this overlay, send a password to our module? */
static bool try_policy(const struct directory *directory, const char *overlay, const char *policy)
{
    bool is_2_5 = directory->slapd.is_2_5, works = false;
    char *name AUTO_FREE = ldif_value(policy, "dn"),
               *options AUTO_FREE = ldif_value(policy, "pwdCheckModuleArg");
    char *module AUTO_FREE =
        ldif_value(is_2_5 ? policy : overlay, is_2_5 ? "pwdCheckModule" : "olcPPolicyCheckModule");
    char *named AUTO_FREE = ldif_value(policy, "pwdCheckModule"),
                *file AUTO_FREE = module_file(directory, module);
    bool is_on = is_2_5 || has_value(policy, "pwdUseCheckModule", "TRUE");

    if (!strcasestr(module, "bloompw") || !is_on) {
        if (strcasestr(named, "bloompw"))
            add_finding(directory->findings, LEVEL_PROBLEM, "plugin-unreached", SERVER, name,
                        COMPARE,
                        "%s names bloompw in vain: since 2.6 the overlay needs "
                        "olcPPolicyCheckModule, and the policy \"pwdUseCheckModule: TRUE\"",
                        name);
    } else if (has_value(policy, "pwdCheckQuality", "") ||
               has_value(policy, "pwdCheckQuality", "0")) {
        add_finding(directory->findings, LEVEL_PROBLEM, "policy-unprotected", SERVER, name,
                    "give it \"pwdCheckQuality: 2\"",
                    "%s checks no password's quality, so the module is never called", name);
    } else {
        works = try_plugin(&(struct plugin){.server = SERVER,
                                            .user = directory->slapd.user,
                                            .file = file,
                                            .entry_point = "check_password",
                                            .options = options},
                           directory->findings);
        if (has_value(policy, "pwdCheckQuality", "1"))
            add_finding(
                directory->findings, LEVEL_WARNING, "hashed-unchecked", SERVER, name, NULL,
                "%s has pwdCheckQuality 1, so a password that arrives hashed is stored unchecked",
                name);
    }
    return works;
}

/* NULL, with a finding, if the database cannot be read, as one that passes requests on cannot. */
static char *entries_of(const struct directory *directory, const struct database *database,
                        const char *filter)
{
    bool succeeded;
    char *entries = slapd_entries(&directory->slapd, database->number, filter, &succeeded);

    if (succeeded)
        return entries;
    add_finding(directory->findings, LEVEL_UNKNOWN, "server-unexamined", SERVER, database->name,
                NULL, "the database %s was not examined: %s", database->name, first_line(entries));
    free(entries);
    return NULL;
}

/* An entry's pwdPolicySubentry replaces the default, even where it names nothing. */
static void examine_own_policies(struct directory *directory, const struct database *database)
{
    char *entries AUTO_FREE = entries_of(directory, database, "(pwdPolicySubentry=*)"),
                  *rest = entries;
    size_t size = entries ? strlen(entries) : 0;

    for (const char *entry; entries && (entry = ldif_next_entry(&rest));) {
        char *policy AUTO_FREE = ldif_value(entry, "pwdPolicySubentry");

        if (policy[0] && !has_name(&directory->working, policy))
            add_finding(directory->findings, LEVEL_PROBLEM, "policy-unprotected", SERVER, policy,
                        COMPARE,
                        "the database %s has entries whose own policy, %s, does not use bloompw",
                        database->name, policy);
    }
    if (entries)
        explicit_bzero(entries, size);
}

/* Returns whether any policy uses us under the database's overlay. */
static bool examine_overlay(struct directory *directory, const struct database *database)
{
    char *wanted AUTO_FREE = ldif_value(database->overlay, "olcPPolicyDefault");
    char *policies AUTO_FREE = format_string("%s", directory->policies), *rest = policies;
    bool has_default = false;

    for (const char *policy; (policy = ldif_next_entry(&rest));) {
        char *name AUTO_FREE = ldif_value(policy, "dn");

        if (try_policy(directory, database->overlay, policy))
            list_append(&directory->working, name);
        has_default |= same_name(name, wanted);
    }

    bool by_any = directory->working.count > 0;
    if (by_any && wanted[0] && !has_default)
        add_finding(directory->findings, LEVEL_PROBLEM, "policy-unprotected", SERVER, wanted,
                    "correct olcPPolicyDefault, or add that entry",
                    "the database %s: its default policy, %s, is not there, so nothing is checked",
                    database->name, wanted);
    else if (by_any && !has_name(&directory->working, wanted))
        add_finding(
            directory->findings, LEVEL_WARNING, "default-policy-unprotected", SERVER,
            database->name, NULL,
            "the database %s: its default policy does not use bloompw, so only entries with a "
            "pwdPolicySubentry are checked",
            database->name);
    else if (by_any)
        add_finding(directory->findings, LEVEL_OK, "policy-protected", SERVER, database->name, NULL,
                    "the database %s: its default policy, %s, uses bloompw", database->name,
                    wanted);
    if (by_any && !has_value(database->overlay, "olcPPolicyHashCleartext", "TRUE"))
        add_finding(directory->findings, LEVEL_WARNING, "stored-in-clear", SERVER, database->name,
                    NULL,
                    "the database %s: without \"olcPPolicyHashCleartext: TRUE\", ldapmodify stores "
                    "passwords in clear",
                    database->name);
    if (by_any)
        examine_own_policies(directory, database);
    list_clear(&directory->working);
    return by_any;
}

/* A database without passwords, such as an access log, needs no overlay. */
static void report_bare(const struct directory *directory, const struct database *database)
{
    char *entries AUTO_FREE = entries_of(directory, database, "(userPassword=*)");

    if (!entries)
        return;
    if (strcasestr(entries, "\nuserPassword:"))
        add_finding(
            directory->findings, LEVEL_PROBLEM, "database-unprotected", SERVER, database->name,
            "give that database a ppolicy overlay and a policy, as " MANUAL "(8) shows",
            "the database %s holds passwords, and bloompw does not check them", database->name);
    else
        add_finding(directory->findings, LEVEL_WARNING, "database-unprotected", SERVER,
                    database->name, NULL,
                    "the database %s holds no passwords now, and bloompw would not check any",
                    database->name);
    explicit_bzero(entries, strlen(entries));
}

/* An overlay follows its database. Cuts `entries` up, and returns how many there are. */
static size_t find_databases(char *entries, struct database **databases)
{
    bool is_of_last = false;
    size_t count = 0;

    for (const char *entry; (entry = ldif_next_entry(&entries));) {
        char *name AUTO_FREE = ldif_value(entry, "olcDatabase"), *type = strchr(name, '}');

        if (type && (is_of_last = !name_is_in(type + 1, "frontend config monitor null"))) {
            *databases = reallocate(*databases, count + 1, sizeof **databases);
            (*databases)[count] = (struct database){.number = (int)strtol(name + 1, NULL, 10)};
            snprintf((*databases)[count++].name, sizeof(*databases)->name, "%s", name);
        }
        if (is_of_last && strcasestr(entry, "\nobjectClass: olcPPolicyConfig"))
            (*databases)[count - 1].overlay = entry;
    }
    return count;
}

static void examine(struct directory *directory, const char *mention)
{
    unsigned problems = problems_in(directory->findings);
    char *entries AUTO_FREE = format_string("%s", directory->configuration);
    struct database *databases AUTO_FREE = NULL;
    size_t count = find_databases(entries, &databases);
    bool complete = true;

    directory->policies = format_string("%s", "");
    for (size_t i = 0; i < count; i++) {
        char *found AUTO_FREE = entries_of(directory, &databases[i], "(pwdAttribute=*)");
        char *earlier AUTO_FREE = directory->policies;

        directory->policies = format_string("%s\n%s", earlier, found ? found : "");
        databases[i].is_bare = found != NULL;
        complete &= databases[i].is_bare;
    }
    for (size_t i = 0; i < count; i++) {
        if (databases[i].overlay && examine_overlay(directory, &databases[i])) {
            databases[i].is_bare = false;
            directory->reached = true;
        }
    }
    for (size_t i = 0; i < count && directory->reached; i++)
        if (databases[i].is_bare)
            report_bare(directory, &databases[i]);
    if (!mention && strcasestr(directory->policies, "bloompw-openldap"))
        mention = "a password policy in the directory";
    if (complete && !directory->reached && problems_in(directory->findings) == problems)
        report_unused(SERVER, mention, MANUAL, directory->findings);
    free(directory->policies);
}

bool examine_openldap(struct findings *findings)
{
    struct directory directory = {.findings = findings};
    char *unread AUTO_FREE = NULL;
    bool succeeded;

    if (!slapd_find(&directory.slapd))
        return false;

    char *mention AUTO_FREE = find_mention(directory.slapd.configuration, &unread);
    directory.configuration = slapd_entries(&directory.slapd, 0, "(objectClass=*)", &succeeded);
    /* Since 2.6 slapd does not start without a module that its configuration names. */
    if (mention)
        list_append(&findings->configured, SERVER);
    /* slapcat skips in silence the parts of the configuration that it may not read. */
    if (succeeded && !unread)
        examine(&directory, mention);
    else if (mention && geteuid() == 0)
        problem(findings, "server-unreadable", mention, COMPARE,
                "names bloompw, but " SERVER " cannot read its configuration: %s",
                first_line(directory.configuration));
    else
        not_checked(findings, "server-unexamined", SERVER, "%s",
                    unread ? unread : first_line(directory.configuration));
    free(directory.configuration);
    slapd_free(&directory.slapd);
    return directory.reached;
}
