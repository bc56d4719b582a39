/* SPDX-License-Identifier: BSD-3-Clause */
#include "doctor/examine.h"

#include "doctor/cracklib.h"
#include "doctor/flow.h"
#include "doctor/health.h"
#include "doctor/login.h"
#include "doctor/servers/server.h"

#include <unistd.h>

uid_t owner_for(const char *confdir)
{
    return confdir ? geteuid() : 0;
}

static void check_service(struct pam_service *service, uid_t owner, struct findings *findings)
{
    modules_identify(service, owner);
    modules_load(service);
    check_flow(&service->stacks[STACK_PASSWORD], findings);
    check_cracklib(&service->stacks[STACK_PASSWORD], findings);
    check_login(service, findings);
    for (int type = STACK_PASSWORD; type >= STACK_AUTH; type--) {
        const struct stack *stack = &service->stacks[type];

        for (size_t i = 0; i < stack->count; i++)
            if (stack->rules[i].kind->role == ROLE_OURS)
                check_health(&stack->rules[i], owner, type == STACK_PASSWORD, findings);
    }
}

/* Says which file stands in for one that libpam does not find. */
static void explain_absence(const char *name, struct dialect dialect, struct findings *findings)
{
    struct pam_service elsewhere;

    for (size_t i = 0; i <= DIRECTORIES_MAX; i++)
        dialect.directories[i] = known_directories[i];
    service_read(&elsewhere, &dialect, name, &(struct error){.text = ""});
    if (elsewhere.has_file)
        problem(findings, "copy its file to /etc/pam.d",
                "the service \"%s\" has a file only in a vendor directory that this libpam does "
                "not read, so \"other\" stands in for it",
                name);
    else
        problem(findings, "correct the name; \"--service other\" examines the stand-in",
                "there is no service \"%s\", so libpam would use \"other\"", name);
    service_free(&elsewhere);
}

void examine_service(const char *name, const char *confdir, struct findings *findings)
{
    struct dialect dialect = installed_dialect();
    struct error error = {.text = ""};
    struct pam_service service;

    dialect.confdir = confdir;
    if (!service_read(&service, &dialect, name, &error)) {
        problem(findings, "correct that file; pam.conf(5) has the syntax",
                "%s; libpam refuses to start", error.text);
    } else {
        if (!service.has_file)
            explain_absence(name, dialect, findings);
        else if (service.stacks[STACK_PASSWORD].from_other)
            all_right(findings, "%s has no password rules, so those of \"other\" apply", name);
        check_service(&service, owner_for(confdir), findings);
    }
    service_free(&service);
}

unsigned examine_servers(struct findings *findings)
{
    unsigned protected = examine_kerberos(findings);

    protected += examine_openldap(findings);
    return protected + examine_samba(findings);
}
