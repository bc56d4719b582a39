/* SPDX-License-Identifier: BSD-3-Clause */
#include "cli/options.h"
#include "doctor/examine.h"

#include <unistd.h>

enum { OPTION_SERVICE = OPTION_OWN, OPTION_CONFDIR, OPTION_SERVERS };

static int run(const struct arguments *arguments, struct error *error)
{
    struct job_options unused = default_options();
    struct findings findings = {.stream = stdout};
    const char *service = NULL, *confdir = NULL;
    bool only_servers = false;

    for (int code; (code = next_option(arguments, &unused)) != -1;)
        if (code == OPTION_SERVERS)
            only_servers = true;
        else
            *(code == OPTION_SERVICE ? &service : &confdir) = optarg;
    operands(arguments, 0, 0, "only options");
    if (only_servers && (service || confdir)) {
        error_set(error, "--servers goes with neither --service nor --confdir");
        return EXIT_ERROR;
    }

    const char *subject = only_servers ? "each server marked \"ok\"" : service ? service : "passwd";
    if (!only_servers)
        examine_service(subject, confdir, &findings);

    bool pam_is_sound = findings.problems == 0;
    if (!service && !confdir && examine_servers(&findings) == 0 && only_servers &&
        findings.problems == 0)
        problem(&findings, "see bloompw-krb5(8), bloompw-openldap(8) or bloompw-samba(8)",
                "no server on this host was found to use bloompw");
    findings_free(&findings);

    if (findings.problems > 0) {
        printf("%u problem%s: do not rely on %s to refuse common passwords and take good ones.\n",
               findings.problems, plural(findings.problems),
               pam_is_sound ? "the servers" : subject);
        return EXIT_NO;
    }
    printf("Protected%s: %s refuses common passwords.\n",
           findings.unchecked > 0 ? ", as far as was checked" : "", subject);
    if (findings.unchecked > 0)
        printf("What could not be checked is marked \"unknown\" above.\n");
    if (findings.warnings > 0)
        printf("Read the %u warning%s above.\n", findings.warnings, plural(findings.warnings));
    return EXIT_YES;
}

static const struct option long_options[] = {
    WITH_VALUE("service", OPTION_SERVICE),
    WITH_VALUE("confdir", OPTION_CONFDIR),
    FLAG("servers", OPTION_SERVERS),
    LAST_OPTIONS,
};

const struct command doctor_command = {
    .name = "doctor",
    .summary = "is this machine really protected?",
    .help = "Usage: bloompw doctor [--service NAME] [--confdir DIR] | --servers\n"
            "Examine the PAM stack, the configuration, the filters and this host's servers.\n"
            "Exit 0 only if a common password would be refused and there is no problem.\n\n"
            "  --service NAME       the PAM service (default: passwd)\n"
            "  --confdir DIR        in place of /etc/pam.d, to try a stack before using it\n"
            "  --servers            only Kerberos, OpenLDAP and Samba, and not PAM\n"
            "\nExample:\n  bloompw doctor --service sshd\n",
    .short_options = "",
    .long_options = long_options,
    .run = run,
};
