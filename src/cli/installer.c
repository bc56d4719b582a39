/* SPDX-License-Identifier: BSD-3-Clause */
/* What the packages' scripts and the Makefile ask of the doctor. It is no interface for others. */
#include "cli/command.h"
#include "cli/options_file.h"
#include "doctor/examine.h"
#include "filter/bytes.h"
#include "util/string_lists.h"

#include <stdlib.h>
#include <string.h>

/* `place` is "FILE:LINE". */
static void quote_line(const char *place)
{
    const char *colon = strrchr(place, ':');
    char *path AUTO_FREE = format_string("%.*s", colon ? (int)(colon - place) : 0, place);
    char *line AUTO_FREE = NULL;
    FILE *file AUTO_CLOSE = fopen(path, "re");
    size_t room = 0;

    for (long left = colon ? strtol(colon + 1, NULL, 10) : 0;
         file && left > 0 && getline(&line, &room, file) > 0; left--)
        if (left == 1)
            note("the line is: %.*s", (int)strcspn(line, "\n"), line);
}

/* Warns of the PAM lines that must be changed by hand. */
static bool check_lines(struct scope scope)
{
    struct findings findings AUTO(findings_free) = {.count = 0};

    scope.confdir = "/etc/pam.d";
    examine(&scope, &findings);
    for (const struct finding *each = findings.items; each < findings.items + findings.count;
         each++) {
        if (!name_is_in(each->code, "refusal-undone no-password-supplied") || !each->mend)
            continue;
        note("WARNING: %s", each->text);
        quote_line(each->subject);
        note("the fix: %s", each->mend);
    }
    return true;
}

/* `scope.confdir` is a copy of /etc/pam.d, from which our lines have been taken. */
static bool is_supplied(struct scope scope)
{
    struct findings findings AUTO(findings_free) = {.count = 0};
    bool is_starved = false;

    examine(&scope, &findings);
    for (const struct finding *each = findings.items; each < findings.items + findings.count;
         each++) {
        if (strcmp(each->code, "no-password-supplied") != 0)
            continue;
        is_starved = true;
        if (strncmp(each->text, scope.confdir, strlen(scope.confdir)) == 0)
            note("/etc/pam.d%s", each->text + strlen(scope.confdir));
        else
            note("%s", each->text);
    }
    return !is_starved;
}

static const struct {
    const char *package, *server, *harm;
} plugins[] = {
    {"bloompw-krb5", "kadmind", "it would store any password, without a word"},
    {"bloompw-openldap", "slapd", "every change of a password would fail"},
    {"bloompw-samba", "Samba", "every change of a password would fail"},
};

/* Without a package's name, it asks about all of them. */
static bool may_remove(struct scope scope, const char *package)
{
    struct findings findings AUTO(findings_free) = {.count = 0};
    bool may = true;

    scope.only_servers = true;
    examine(&scope, &findings);
    for (size_t i = 0; i < COUNT_OF(plugins); i++) {
        if ((package && strcmp(package, plugins[i].package) != 0) ||
            !list_has(&findings.configured, plugins[i].server))
            continue;
        note("the configuration of %s names %s, and without that %s.", plugins[i].server,
             plugins[i].package, plugins[i].harm);
        note("first take it out, as \"TURNING IT OFF\" in %s(8) shows. Nothing was changed.",
             plugins[i].package);
        may = false;
    }
    return may;
}

static bool run(const struct arguments *arguments, struct error *error)
{
    struct scope scope = {.read_list_options = read_list_options,
                          .read_lasting_options = read_lasting_options};
    const struct cli_option options[] = {
        {"service", .text = &scope.service}, {"confdir", .text = &scope.confdir}, END_OF_OPTIONS};

    read_options(arguments, options);

    char **words = operands(arguments, 1, 2, "a question");
    if (strcmp(words[0], "check-lines") == 0)
        return check_lines(scope);
    if (strcmp(words[0], "is-supplied") == 0 && scope.confdir)
        return is_supplied(scope);
    if (strcmp(words[0], "may-remove") == 0)
        return may_remove(scope, words[1]);
    return fail(error, "unknown question \"%s\"", words[0]);
}

const struct command installer_command = {
    .name = "installer",
    .help = "Usage: bloompw installer check-lines\n"
            "       bloompw installer is-supplied --confdir DIR --service NAME\n"
            "       bloompw installer may-remove [PACKAGE]\n"
            "This is for bloompw's own packages, and may change in any release.\n",
    .run = run,
};
