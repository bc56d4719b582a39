/* SPDX-License-Identifier: BSD-3-Clause */
#include "doctor/servers/slapd.h"

#include "filter/bytes.h"
#include "util/child.h"
#include "util/memory.h"
#include "util/report.h"
#include "util/system.h"

#include <pwd.h>
#include <stdlib.h>
#include <string.h>
#include <sys/stat.h>
#include <unistd.h>

/* What Debian's start-up file sets `name` to, or NULL. */
static char *debian_setting(const char *name)
{
    char *value AUTO_FREE = setting_in(STRINGS_OF("/etc/default/slapd"), name, false);

    return value && value[0] ? format_string("%s", value) : NULL;
}

bool slapd_find(struct slapd *slapd)
{
    static const char *const usual[] = {"/etc/ldap/slapd.d", "/etc/ldap/slapd.conf",
                                        "/etc/openldap/slapd.d", "/etc/openldap/slapd.conf"};
    bool succeeded;
    char *version AUTO_FREE = run_program((const char *[]){"slapd", "-VV", NULL}, NULL, &succeeded);

    *slapd = (struct slapd){.is_2_5 = strstr(version, "slapd 2.5") != NULL};
    if (!succeeded)
        return false;
    slapd->configuration = debian_setting("SLAPD_CONF");
    for (size_t i = 0; i < COUNT_OF(usual) && !slapd->configuration; i++)
        if (access(usual[i], F_OK) == 0 || i == COUNT_OF(usual) - 1)
            slapd->configuration = format_string("%s", usual[i]);
    slapd->user = debian_setting("SLAPD_USER");
    if (!slapd->user)
        slapd->user = format_string("%s", getpwnam("ldap") ? "ldap" : "root");
    return true;
}

char *slapd_entries(const struct slapd *slapd, int database, const char *filter, bool *succeeded)
{
    struct stat status;
    bool is_directory = stat(slapd->configuration, &status) == 0 && S_ISDIR(status.st_mode);
    char number[16];

    if (database == 0 && !is_directory) {
        char *entries = slapd_conf_as_entries(slapd->configuration);

        *succeeded = entries != NULL;
        return entries ? entries
                       : format_string("%s, or a file that it includes, cannot be read",
                                       slapd->configuration);
    }
    snprintf(number, sizeof number, "%d", database);
    /* As slapd's user, so that it leaves no lock file that slapd could not open. */
    return run_program((const char *[]){"slapcat", is_directory ? "-F" : "-f", slapd->configuration,
                                        "-n", number, "-o", "ldif-wrap=no", "-a", filter, NULL},
                       geteuid() == 0 ? slapd->user : NULL, succeeded);
}

void slapd_free(struct slapd *slapd)
{
    free(slapd->configuration);
    free(slapd->user);
}
