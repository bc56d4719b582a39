/* SPDX-License-Identifier: BSD-3-Clause */
#include "doctor/examine.h"

#include "doctor/checks.h"
#include "doctor/servers/server.h"
#include "filter/bytes.h"
#include "pamstack/stack.h"
#include "util/string_lists.h"

#include <string.h>

static void check_lines(struct host *host, const struct pam_service *service)
{
    bool asks_wrapper = check_cracklib(host, &service->stacks[STACK_PASSWORD]);

    check_hashing(&service->stacks[STACK_PASSWORD], host->findings);
    check_dictionary(&service->stacks[STACK_PASSWORD], host->findings);
    check_login(service, host->findings);
    for (int type = STACK_PASSWORD; type >= STACK_AUTH; type--) {
        const struct stack *stack = &service->stacks[type];

        for (size_t i = 0; i < stack->count; i++)
            if (stack->rules[i].kind->role == ROLE_OURS)
                check_health(host, &stack->rules[i], (enum stack_type)type, asks_wrapper);
    }
}

/* Says which file stands in for one that libpam does not find. */
static void explain_absence(const char *name, struct dialect dialect, struct findings *findings)
{
    struct pam_service elsewhere AUTO(service_free) = {0};

    for (size_t i = 0; i <= DIRECTORIES_MAX; i++)
        dialect.directories[i] = known_directories[i];
    service_read(&elsewhere, &dialect, name, &(struct error){.text = ""});
    if (elsewhere.has_file)
        problem(findings, "service-missing", name, "copy its file to /etc/pam.d",
                "the service \"%s\" has a file only in a vendor directory that this libpam does "
                "not read, so \"other\" stands in for it",
                name);
    else
        problem(findings, "service-missing", name,
                "correct the name; \"--service other\" examines the stand-in",
                "there is no service \"%s\", so libpam would use \"other\"", name);
}

/* The service that was asked for must also be able to store a good password. */
static void examine_service(struct host *host, const struct dialect *dialect, const char *name)
{
    struct error error = {.text = ""};
    struct pam_service service AUTO(service_free) = {0};

    if (!service_read(&service, dialect, name, &error)) {
        problem(host->findings, "stack-unreadable", name,
                "correct that file; pam.conf(5) has the syntax", "%s; libpam refuses to start",
                error.text);
    } else {
        if (!service.has_file)
            explain_absence(name, *dialect, host->findings);
        else if (service.stacks[STACK_PASSWORD].from_other)
            all_right(host->findings, "service-uses-other", name,
                      "%s has no password rules, so those of \"other\" apply", name);
        modules_identify(&service, host->owner);
        modules_load(&service, dialect);
        check_flow(host, name, &service.stacks[STACK_PASSWORD]);
        check_lines(host, &service);
        check_what_pwquality_left(host, &service.stacks[STACK_PASSWORD]);
        list_append(&host->findings->covered, name);
    }
}

/* Any other may refuse every change, but it must not store a common password. */
static void examine_door(struct host *host, const struct dialect *dialect, const char *name)
{
    struct pam_service service AUTO(service_free) = {0};
    const struct stack *stack = &service.stacks[STACK_PASSWORD];

    if (service_read(&service, dialect, name, &(struct error){.text = ""})) {
        modules_identify(&service, host->owner);
        modules_load(&service, dialect);
        if (find_role(stack, ROLE_STORER) && (!stack->from_other || changes_passwords(name))) {
            check_leaks(host, name, stack);
            check_lines(host, &service);
            list_append(&host->findings->covered, name);
        }
    }
}

static void examine_services(struct host *host, const struct scope *scope)
{
    struct dialect dialect = installed_dialect();
    struct string_list names AUTO(list_clear) = {.count = 0};

    dialect.confdir = scope->confdir;
    examine_service(host, &dialect, scope->service ? scope->service : "passwd");
    /* Most services share passwd's stack, and its faults need to be told only once. */
    if (!scope->service && !has_finding(host->findings, "module-absent", "passwd"))
        list_services(&dialect, &names);
    for (size_t i = 0; i < names.count; i++)
        if (strcmp(names.items[i], "passwd") != 0)
            examine_door(host, &dialect, names.items[i]);
}

/* The servers' domains must be able to read the files too, though no PAM line may name them. */
static void note_default_files(struct host *host)
{
    struct settings settings AUTO(settings_free) = {0};
    struct filterset set AUTO(filterset_close) = {0};

    settings_load(&settings, &(struct settings_source){.trust = watching_trust(host)});
    filterset_open(&set, &settings);
}

/* With `needs_one`, it is a problem if none of them uses bloompw. */
static void examine_servers(struct host *host, bool needs_one)
{
    static const struct {
        const char *name, *domain;
        bool (*uses_bloompw)(struct findings *findings);
    } servers[] = {{"kadmind", "kadmind_t", examine_kerberos},
                   {"slapd", "slapd_t", examine_openldap},
                   {"Samba", "smbd_t", examine_samba}};
    struct findings *findings = host->findings;

    for (size_t i = 0; i < COUNT_OF(servers); i++) {
        if (servers[i].uses_bloompw(findings)) {
            list_append(&findings->covered, servers[i].name);
            list_append(&host->domains, servers[i].domain);
        }
    }
    if (host->domains.count > 0)
        note_default_files(host);
    else if (needs_one && problems_in(findings) + findings->at_level[LEVEL_UNKNOWN] == 0)
        problem(findings, "no-server", "servers",
                "see bloompw-krb5(8), bloompw-openldap(8) or bloompw-samba(8)",
                "no server on this host was found to use bloompw");
}

const char *examine(const struct scope *scope, struct findings *findings)
{
    struct host host = {.scope = scope,
                        .findings = findings,
                        .owner = owner_for(scope->confdir),
                        .is_live = !scope->confdir,
                        .has_wrapper = wrapper_is_in_force()};

    if (!scope->only_servers)
        examine_services(&host, scope);
    if (host.is_live && !scope->only_servers) {
        check_ordinary_access(&host);
        check_strays(&host);
    }

    unsigned before_servers = problems_in(findings);
    if (host.is_live && !scope->service)
        examine_servers(&host, scope->only_servers);

    bool only_servers_fail = before_servers == 0 && problems_in(findings) > 0;
    if (host.is_live)
        check_selinux(&host);
    forget_measured(&host);
    list_clear(&host.examined_filters);
    list_clear(&host.opened);
    list_clear(&host.passed);
    list_clear(&host.notes);
    list_clear(&host.domains);
    return only_servers_fail ? "the servers" : scope->service ? scope->service : "this host";
}
