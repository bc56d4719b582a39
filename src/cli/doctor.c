/* SPDX-License-Identifier: BSD-3-Clause */
#include "cli/options.h"
#include "doctor/examine.h"

#include <unistd.h>

enum { OPTION_SERVICE = OPTION_OWN, OPTION_CONFDIR };

static int run(const struct arguments *arguments, struct error *error)
{
    struct job_options unused = default_options();
    struct findings findings = {.stream = stdout};
    const char *service = "passwd", *confdir = NULL;

    (void)error;
    for (int code; (code = next_option(arguments, &unused)) != -1;)
        *(code == OPTION_SERVICE ? &service : &confdir) = optarg;
    operands(arguments, 0, 0, "only options");
    examine_service(service, confdir, &findings);
    findings_free(&findings);

    if (findings.problems > 0) {
        printf("%u problem%s: do not rely on %s to refuse common passwords and take good ones.\n",
               findings.problems, plural(findings.problems), service);
        return EXIT_NO;
    }
    printf("Protected%s: %s refuses common passwords.\n",
           findings.unchecked > 0 ? ", as far as was checked" : "", service);
    if (findings.unchecked > 0)
        printf("What could not be checked is marked \"unknown\" above.\n");
    if (findings.warnings > 0)
        printf("Read the %u warning%s above.\n", findings.warnings, plural(findings.warnings));
    return EXIT_YES;
}

static const struct option long_options[] = {
    WITH_VALUE("service", OPTION_SERVICE),
    WITH_VALUE("confdir", OPTION_CONFDIR),
    LAST_OPTIONS,
};

const struct command doctor_command = {
    .name = "doctor",
    .summary = "is this machine really protected?",
    .help = "Usage: bloompw doctor [--service NAME] [--confdir DIR]\n"
            "Examine the PAM stack, the configuration and the filters, and change nothing.\n"
            "Exit 0 only if a common password would be refused and there is no problem.\n\n"
            "  --service NAME       the PAM service (default: passwd)\n"
            "  --confdir DIR        in place of /etc/pam.d, to try a stack before using it\n"
            "\nExample:\n  bloompw doctor --service sshd\n",
    .short_options = "",
    .long_options = long_options,
    .run = run,
};
