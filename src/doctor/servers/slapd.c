/* SPDX-License-Identifier: BSD-3-Clause */
#include "doctor/servers/slapd.h"

#include "doctor/servers/slapdconf.h"
#include "filter/bytes.h"
#include "util/child.h"
#include "util/report.h"

#include <pwd.h>
#include <stdlib.h>
#include <string.h>
#include <sys/stat.h>
#include <unistd.h>

/* What Debian's start-up file sets `name` to, or NULL. */
static char *debian_setting(const char *name)
{
    FILE *file = fopen("/etc/default/slapd", "re");
    char line[4096], *value = NULL;

    while (file && fgets(line, sizeof line, file)) {
        if (strncmp(line, name, strlen(name)) != 0)
            continue;

        const char *text = line + strlen(name) + strspn(line + strlen(name), "=\"'");
        int size = (int)strcspn(text, "\"' \t\n");
        free(value);
        value = size > 0 ? format_string("%.*s", size, text) : NULL;
    }
    if (file)
        fclose(file);
    return value;
}

bool slapd_find(struct slapd *slapd)
{
    static const char *const usual[] = {"/etc/ldap/slapd.d", "/etc/ldap/slapd.conf",
                                        "/etc/openldap/slapd.d", "/etc/openldap/slapd.conf"};
    bool succeeded;
    char *version = run_program((const char *[]){"slapd", "-VV", NULL}, NULL, &succeeded);

    *slapd = (struct slapd){.is_2_5 = strstr(version, "slapd 2.5") != NULL};
    free(version);
    if (!succeeded)
        return false;
    slapd->configuration = debian_setting("SLAPD_CONF=");
    for (size_t i = 0; i < COUNT_OF(usual) && !slapd->configuration; i++)
        if (access(usual[i], F_OK) == 0 || i == COUNT_OF(usual) - 1)
            slapd->configuration = format_string("%s", usual[i]);
    slapd->user = debian_setting("SLAPD_USER=");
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
