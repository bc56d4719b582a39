/* SPDX-License-Identifier: BSD-3-Clause */
/* Does Samba run bloompw-samba? Its own testparm and samba-tool tell. */
#include "doctor/servers/server.h"
#include "util/child.h"
#include "util/system.h"

#include <stdlib.h>
#include <string.h>
#include <unistd.h>

#define SERVER "Samba"
#define CONFIGURATION "/etc/samba/smb.conf"

/* testparm prints the value last, after its remarks. NULL if it fails. */
static char *parameter(const char *name)
{
    bool succeeded;
    char *output =
        run_program((const char *[]){"testparm", "--suppress-prompt", "--skip-logic-checks",
                                     "--parameter-name", name, CONFIGURATION, NULL},
                    NULL, &succeeded);
    char *end = strrchr(output, '\n'), *value = NULL;

    if (succeeded && end) {
        *end = '\0';
        end = strrchr(output, '\n');
        value = format_string("%s", end ? end + 1 : output);
    }
    free(output);
    return value;
}

/* A domain controller runs the command only while this is on. */
static bool complexity_is_off(struct findings *findings)
{
    bool succeeded;
    char *output =
        run_program((const char *[]){"samba-tool", "domain", "passwordsettings", "show", NULL},
                    NULL, &succeeded);
    bool is_off = succeeded && strstr(output, "Password complexity: off");

    if (is_off)
        problem(findings, "run \"samba-tool domain passwordsettings set --complexity=on\"",
                SERVER ": the domain's password complexity is off, so bloompw-samba is never run");
    else if (!succeeded)
        not_checked(findings, SERVER ": whether the domain's password complexity is on: %s",
                    geteuid() == 0 ? first_line(output) : "only root can ask");
    free(output);
    return is_off;
}

static bool try_command(char *command, bool is_controller, struct findings *findings)
{
    char *options = command + strcspn(command, " \t");
    bool runs = false;

    if (*options)
        *options++ = '\0';

    char *program = find_program(command);
    if (!program)
        problem(findings, "install bloompw-samba, or correct \"check password script\"",
                SERVER ": %s cannot be run, so every change fails", command);
    else if (strcmp(base_name(program), "bloompw-samba") != 0)
        not_checked(findings, SERVER ": what the command %s does with a password", command);
    else
        runs = !(is_controller && complexity_is_off(findings)) &&
               try_plugin(&(struct plugin){.server = SERVER, .user = "root", .options = options},
                          findings);
    free(program);
    return runs;
}

bool examine_samba(struct findings *findings)
{
    char *unread = NULL, *mention = find_mention(CONFIGURATION, &unread);
    char *server = find_program("smbd"), *command = NULL, *role = NULL;
    bool reached = false;

    if (server || mention) {
        command = parameter("check password script");
        role = parameter("server role");
    }

    bool is_controller = role && strcasestr(role, "active directory");
    if (command && strcasestr(command, "bloompw"))
        reached = try_command(command, is_controller, findings);
    else if ((server || mention) && (!command || unread))
        not_checked(findings, SERVER ": %s",
                    unread ? unread : "testparm cannot read " CONFIGURATION);
    else if (mention || is_controller)
        report_unused(SERVER, mention, "bloompw-samba", findings);
    free(unread);
    free(mention);
    free(server);
    free(command);
    free(role);
    return reached;
}
