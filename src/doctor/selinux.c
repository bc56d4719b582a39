/* SPDX-License-Identifier: BSD-3-Clause */
#include "doctor/checks.h"

#include "paths.h"
#include "util/string_lists.h"
#include "util/system.h"

#include <dlfcn.h>
#include <stdlib.h>
#include <string.h>
#include <sys/stat.h>

#define LOGIN_DOMAINS "sshd_t sshd_session_t local_login_t remote_login_t xdm_t"
#define INSTALL "install bloompw-selinux, and run \"restorecon -R " DATA_DIR " " STATE_DIR "\""

/* From <selinux/selinux.h>. A host without SELinux need not have the library. */
struct decision {
    unsigned allowed, others[5];
};

struct selinux {
    int (*is_enabled)(void), (*is_enforcing)(void);
    int (*label_of)(const char *path, char **label);
    unsigned short (*class_named)(const char *name);
    unsigned (*permission_named)(unsigned short class, const char *name);
    int (*decide)(const char *source, const char *target, unsigned short class, unsigned wanted,
                  struct decision *decision);
};

static bool load(struct selinux *selinux)
{
    void *library = dlopen("libselinux.so.1", RTLD_NOW | RTLD_NODELETE);

    return LOAD(library, "is_selinux_enabled", selinux->is_enabled) &&
           LOAD(library, "security_getenforce", selinux->is_enforcing) &&
           LOAD(library, "lgetfilecon_raw", selinux->label_of) &&
           LOAD(library, "string_to_security_class", selinux->class_named) &&
           LOAD(library, "string_to_av_perm", selinux->permission_named) &&
           LOAD(library, "security_compute_av_raw", selinux->decide);
}

/* The domains that lack one of the permissions, each after a space. The caller frees the text. */
static char *denied_domains(const struct selinux *selinux, const char *domains, const char *label,
                            const char *class_name, const char *permissions)
{
    char *names AUTO_FREE = format_string("%s", permissions);
    char *types AUTO_FREE = format_string("%s", domains);
    char *denied = allocate(strlen(domains) + 2, 1);
    unsigned short class = selinux->class_named(class_name);
    const char *level = label;
    unsigned wanted = 0;

    for (char *rest = names, *name; (name = strsep(&rest, " "));)
        wanted |= selinux->permission_named(class, name);
    for (int field = 0; field < 3; field++) {
        level += *level == ':';
        level += strcspn(level, ":");
    }
    for (char *rest = types, *end = denied, *domain; (domain = strsep(&rest, " "));) {
        /* object_r goes with any type. The question fails for a domain that the policy lacks. */
        char *source AUTO_FREE = format_string("system_u:object_r:%s%s", domain, level);
        struct decision decision;

        if (selinux->decide(source, label, class, wanted, &decision) == 0 &&
            (decision.allowed & wanted) != wanted)
            end = stpcpy(stpcpy(end, " "), domain);
    }
    return denied;
}

enum use { PASSING, READING, NOTING };

static void check_path(const struct host *host, const struct selinux *selinux, const char *domains,
                       const char *path, enum use use)
{
    static const char *const on_directory[] = {[PASSING] = "getattr search",
                                               [READING] = "getattr search open read",
                                               [NOTING] = "search write add_name"};
    struct stat status;
    char *label AUTO_FREE = NULL;

    if (lstat(path, &status) != 0 || selinux->label_of(path, &label) < 0)
        return;

    char *denied AUTO_FREE =
        S_ISDIR(status.st_mode) ? denied_domains(selinux, domains, label, "dir", on_directory[use])
        : S_ISLNK(status.st_mode)
            ? denied_domains(selinux, domains, label, "lnk_file", "getattr read")
            : denied_domains(selinux, domains, label, "file", "getattr open read");
    bool is_enforced = selinux->is_enforcing() == 1;
    bool is_usual = strstr(path, DATA_DIR) == path || strstr(path, STATE_DIR) == path;
    const char *mend = is_usual ? INSTALL
                       : strstr(path, CONF_PATH) == path
                           ? "run \"restorecon -R " CONF_PATH " " CONF_PATH ".d\""
                           : "install bloompw-selinux; label the data's directory with \"semanage "
                             "fcontext -a -e " STATE_DIR " DIRECTORY\"; and run \"restorecon -R\" "
                             "on its volume";
    if (denied[0])
        add_finding(host->findings, is_enforced ? LEVEL_PROBLEM : LEVEL_WARNING, "selinux-denies",
                    path, use == NOTING ? "notes" : "", mend,
                    "SELinux%s denies %s this, labelled %s, to:%s",
                    is_enforced ? "" : ", once it is enforcing,",
                    use == NOTING ? "writing login notes in" : "reading", label, denied);
}

/* With spaces between them. The caller frees the text. */
static char *domains_of_callers(const struct host *host)
{
    char *domains = format_string("passwd_t " LOGIN_DOMAINS);

    for (size_t i = 0; i < host->domains.count; i++) {
        char *start AUTO_FREE = domains;

        domains = format_string("%s %s", start, host->domains.items[i]);
    }
    return domains;
}

void check_selinux(const struct host *host)
{
    size_t before = host->findings->count;
    struct selinux selinux;

    if (host->opened.count == 0 || !load(&selinux) || selinux.is_enabled() != 1)
        return;

    char *domains AUTO_FREE = domains_of_callers(host);
    char *asked AUTO_FREE =
        denied_domains(&selinux, "passwd_t", "system_u:object_r:shadow_t:s0", "file", "execute");
    for (size_t i = 0; i < host->passed.count; i++)
        check_path(host, &selinux, domains, host->passed.items[i], PASSING);
    for (size_t i = 0; i < host->opened.count; i++)
        check_path(host, &selinux, domains, host->opened.items[i], READING);
    for (size_t i = 0; i < host->notes.count; i++) {
        const char *notes = host->notes.items[i];
        char *nearest AUTO_FREE =
            is_absent(notes) ? directory_of(notes) : format_string("%s", notes);
        char *real AUTO_FREE = realpath(nearest, NULL);

        check_path(host, &selinux, LOGIN_DOMAINS, real ? real : nearest, NOTING);
    }
    /* No policy lets passwd run /etc/shadow, so without that answer no question was heard. */
    if (!asked[0])
        not_checked(host->findings, "selinux-unexamined", "SELinux",
                    "its policy does not answer this user's questions; run the doctor as root");
    else if (host->findings->count == before)
        all_right(host->findings, "selinux-allows", "SELinux",
                  "the policy lets passwd, the login programs and the servers read our files");
}
