/* SPDX-License-Identifier: BSD-3-Clause */
#include "cli/options_file.h"
#include "doctor/examine.h"
#include "paths.h"
#include "util/json.h"
#include "util/memory.h"

static const char *const levels[LEVELS] = {[LEVEL_OK] = "ok",
                                           [LEVEL_HINT] = "hint",
                                           [LEVEL_UNKNOWN] = "unknown",
                                           [LEVEL_WARNING] = "warning",
                                           [LEVEL_PROBLEM] = "problem"};

static bool is_protected(const struct findings *findings)
{
    return problems_in(findings) == 0 && findings->covered.count > 0;
}

static void print_claim(const struct findings *findings)
{
    const struct string_list *covered = &findings->covered;

    printf("Protected%s%s: ", findings->at_level[LEVEL_UNKNOWN] ? ", as far as was checked" : "",
           has_finding(findings, "data-thin", DATA_DIR) ? ", with thin data" : "");
    for (size_t i = 0; i < covered->count; i++) {
        if (i == 1)
            fputs(covered->count > 2 ? ", and so do " : ", and so does ", stdout);
        else if (i > 1)
            fputs(i + 1 < covered->count ? ", " : " and ", stdout);
        print_escaped(covered->items[i], FOR_PEOPLE, stdout);
        fputs(i == 0 ? " refuses common passwords" : "", stdout);
    }
    puts(".");
}

static void print_text(const struct findings *findings, const char *subject)
{
    unsigned problems = problems_in(findings), warnings = findings->at_level[LEVEL_WARNING];

    for (size_t i = 0; i < findings->count; i++) {
        enum severity level = findings->items[i].level;

        print_line("%-9s%s", level == LEVEL_PROBLEM ? "PROBLEM" : levels[level],
                   findings->items[i].text);
        if (findings->items[i].mend)
            print_line("  fix    %s", findings->items[i].mend);
    }
    if (problems > 0) {
        print_line("%s: do not rely on %s to refuse common passwords and take good ones.",
                   COUNTED(problems, "problem"), subject);
        return;
    }
    if (findings->at_level[LEVEL_UNKNOWN] > 0)
        puts("What could not be checked is marked \"unknown\" above.");
    if (warnings > 0)
        printf("Read the %s above.\n", COUNTED(warnings, "warning"));
    if (is_protected(findings))
        print_claim(findings);
    else
        puts("No server could be examined, so nothing is known to be protected.");
}

static void print_json(const struct findings *findings)
{
    struct json json = {.depth = 0};

    json_open(&json, NULL, '{');
    json_bool(&json, "protected", is_protected(findings));
    json_open(&json, "covered", '[');
    for (size_t i = 0; is_protected(findings) && i < findings->covered.count; i++)
        json_string(&json, NULL, findings->covered.items[i]);
    json_close(&json, ']');
    json_open(&json, "findings", '[');
    for (size_t i = 0; i < findings->count; i++) {
        const struct finding *finding = &findings->items[i];

        json_open(&json, NULL, '{');
        json_string(&json, "code", finding->code);
        json_string(&json, "level", levels[finding->level]);
        json_string(&json, "subject", finding->subject);
        json_string(&json, "text", finding->text);
        json_string(&json, "mend", finding->mend);
        json_close(&json, '}');
    }
    json_close(&json, ']');
    json_close(&json, '}');
}

static bool run(const struct arguments *arguments, struct error *error)
{
    struct findings findings AUTO(findings_free) = {.count = 0};
    struct scope scope = {.read_list_options = read_list_options,
                          .read_lasting_options = read_lasting_options};
    bool json = false;
    const struct cli_option options[] = {
        {"service", .text = &scope.service},
        {"confdir", .take = take_confdir, .target = &scope.confdir},
        {"servers", .flag = &scope.only_servers},
        {"json", .flag = &json},
        END_OF_OPTIONS};

    read_options(arguments, options);
    operands(arguments, 0, 0, "only options");
    if (scope.only_servers && (scope.service || scope.confdir))
        return fail(error, "--servers goes with neither --service nor --confdir");

    const char *doubted = examine(&scope, &findings);

    if (json)
        print_json(&findings);
    else
        print_text(&findings, doubted);
    return is_protected(&findings);
}

const struct command doctor_command = {
    .name = "doctor",
    .summary = "is this machine really protected?",
    .help = "Usage: bloompw doctor [--json] [--service NAME] [--confdir DIR] | --servers\n"
            "Examine the PAM stacks, the configuration, the filters and this host's servers.\n"
            "Exit 0 only if a common password would be refused and there is no problem.\n\n"
            "  --service NAME       only this PAM service (default: all that store passwords)\n"
            "  --confdir DIR        in place of /etc/pam.d, to try a stack before using it\n"
            "  --servers            only Kerberos, OpenLDAP and Samba, and not PAM\n"
            "  --json               the findings as data, for programs\n"
            "\nExample:\n  bloompw doctor --service sshd\n",
    .run = run,
};
