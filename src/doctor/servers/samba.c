/* SPDX-License-Identifier: BSD-3-Clause */
/* Does Samba run bloompw-samba? Its own testparm and samba-tool tell. */
#include "doctor/servers/server.h"
#include "util/child.h"
#include "util/memory.h"
#include "util/shell_words.h"
#include "util/string_lists.h"
#include "util/system.h"
#include "util/units.h"

#include <stdlib.h>
#include <string.h>
#include <unistd.h>

#define SERVER "Samba"
#define CONFIGURATION "/etc/samba/smb.conf"

/* testparm prints the value last, after its remarks. NULL if it fails. */
static char *parameter(const char *name)
{
    bool succeeded;
    char *output AUTO_FREE =
        run_program((const char *[]){"testparm", "--suppress-prompt", "--skip-logic-checks",
                                     "--parameter-name", name, CONFIGURATION, NULL},
                    NULL, &succeeded);
    char *end = strrchr(output, '\n'), *value = NULL;

    if (succeeded && end) {
        *end = '\0';
        end = strrchr(output, '\n');
        value = format_string("%s", end ? end + 1 : output);
    }
    return value;
}

/* Asks about the domain's policy, or about a fine-grained one. NULL, with a finding, on failure. */
static char *ask(const char *verb, const char *policy, struct findings *findings)
{
    const char *of_domain[] = {"samba-tool", "domain", "passwordsettings", "show", NULL};
    const char *of_policy[] = {"samba-tool", "domain", "passwordsettings", "pso", verb,
                               policy,       NULL};
    bool succeeded;
    char *output = run_program(verb ? of_policy : of_domain, NULL, &succeeded);

    if (succeeded)
        return output;
    add_finding(findings, LEVEL_UNKNOWN, "server-unexamined", SERVER, "complexity", NULL,
                "whether password complexity is on in the domain and its policies: %s",
                geteuid() == 0 ? first_line(output) : "only root can ask");
    free(output);
    return NULL;
}

/* A domain controller runs the command only while complexity is on. NULL is the domain itself. */
static bool check_complexity(const char *policy, struct findings *findings)
{
    char *output AUTO_FREE = ask(policy ? "show" : NULL, policy, findings);
    bool is_off = output && strstr(output, "Password complexity: off");

    if (is_off && policy)
        add_finding(
            findings, LEVEL_PROBLEM, "policy-unprotected", SERVER, policy,
            "run \"samba-tool domain passwordsettings pso set NAME --complexity=on\"",
            "the fine-grained policy \"%s\" has password complexity off, so bloompw-samba is "
            "never run for its users",
            policy);
    else if (is_off)
        problem(findings, "policy-unprotected", SERVER,
                "run \"samba-tool domain passwordsettings set --complexity=on\"",
                "the domain's password complexity is off, so bloompw-samba is never run");
    else if (output && policy)
        add_finding(findings, LEVEL_OK, "policy-protected", SERVER, policy, NULL,
                    "the fine-grained policy \"%s\" has password complexity on", policy);
    return !is_off;
}

/* Below its heading, the list has a line "PRECEDENCE | NAME" for each. */
static bool check_policies(struct findings *findings)
{
    char *list AUTO_FREE = ask("list", NULL, findings);

    for (char *rest = list, *line; (line = strsep(&rest, "\n"));) {
        const char *bar = strstr(line, "| ");

        if (bar && strspn(line, " 0123456789") == (size_t)(bar - line))
            check_complexity(bar + 2, findings);
    }
    return check_complexity(NULL, findings);
}

/* Samba splits the command as a shell does. */
static bool try_command(const char *command, bool is_controller, struct findings *findings)
{
    char *copy AUTO_FREE = format_string("%s", command),
               *options AUTO_FREE = allocate(strlen(command) + 2, 1);
    char *rest = copy, *name = next_shell_word(&rest),
         *program AUTO_FREE = find_program(name ? name : "");
    bool runs = false;

    for (char *word, *end = options; (word = next_shell_word(&rest));)
        end = stpcpy(stpcpy(end, " "), word);
    if (!program)
        problem(findings, "plugin-fails", SERVER,
                "install bloompw-samba, or correct \"check password script\"",
                "%s cannot be run, so every change fails", command);
    else if (strcmp(base_name(program), "bloompw-samba") != 0)
        not_checked(findings, "server-unexamined", SERVER,
                    "what the command %s does with a password", name);
    else
        runs = (!is_controller || check_policies(findings)) &&
               try_plugin(&(struct plugin){.server = SERVER, .user = "root", .options = options},
                          findings);
    return runs;
}

bool examine_samba(struct findings *findings)
{
    char *unread AUTO_FREE = NULL, *mention AUTO_FREE = find_mention(CONFIGURATION, &unread);
    char *server AUTO_FREE = find_program("smbd"), *command AUTO_FREE = NULL,
                 *role AUTO_FREE = NULL;
    bool reached = false;

    if (server || mention) {
        command = parameter("check password script");
        role = parameter("server role");
    }

    bool is_controller = role && strcasestr(role, "active directory");
    if (server && command && strcasestr(command, "bloompw"))
        list_append(&findings->configured, SERVER);
    if (command && strcasestr(command, "bloompw"))
        reached = try_command(command, is_controller, findings);
    else if ((server || mention) && (!command || unread))
        not_checked(findings, "server-unexamined", SERVER, "%s",
                    unread ? unread : "testparm cannot read " CONFIGURATION);
    else if (mention || is_controller)
        report_unused(SERVER, mention, "bloompw-samba", findings);
    return reached;
}
