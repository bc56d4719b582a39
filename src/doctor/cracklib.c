/* SPDX-License-Identifier: BSD-3-Clause */
#include "doctor/cracklib.h"

#include "doctor/modules.h"
#include "paths.h"
#include "util/system.h"

#include <dlfcn.h>
#include <glob.h>
#include <stdlib.h>
#include <string.h>
#include <strings.h>
#include <unistd.h>

#define WRAPPER WRAPPER_DIR "/libcrack.so.2"

/* Is it our wrapper that the dynamic linker finds? */
static bool is_in_force(void)
{
    void *library = dlopen("libcrack.so.2", RTLD_LAZY | RTLD_NODELETE);
    Dl_info found;
    bool ours = library && dladdr(dlsym(library, "FascistCheck"), &found) &&
                strstr(found.dli_fname, "/bloompw-cracklib/");

    if (library)
        dlclose(library);
    return ours;
}

/* Shows `take` each line of the files that match. */
static void read_lines(const char *pattern, void (*take)(const char *line, bool *result),
                       bool *result)
{
    glob_t files;

    if (glob(pattern, 0, NULL, &files) != 0)
        return;
    for (size_t i = 0; i < files.gl_pathc; i++) {
        FILE *file = fopen(files.gl_pathv[i], "re");
        char line[1024];

        while (file && fgets(line, sizeof line, file))
            take(line + strspn(line, " \t"), result);
        if (file)
            fclose(file);
    }
    globfree(&files);
}

static void take_directory(const char *line, bool *names_ours)
{
    *names_ours |= line[0] != '#' && strstr(line, "bloompw-cracklib");
}

static void take_dictcheck(const char *line, bool *is_on)
{
    if (strncasecmp(line, "dictcheck", strlen("dictcheck")) == 0)
        *is_on = strtol(line + strcspn(line, "-0123456789"), NULL, 10) != 0;
}

/* `rule` may be NULL. */
static bool pwquality_asks_cracklib(const struct rule *rule)
{
    bool is_on = true;

    read_lines("/etc/security/pwquality.conf.d/*.conf", take_dictcheck, &is_on);
    read_lines("/etc/security/pwquality.conf", take_dictcheck, &is_on);
    for (int i = 0; rule && i < rule->argc; i++)
        take_dictcheck(rule->argv[i], &is_on);
    return is_on;
}

static void check_wrapper(const struct rule *pwquality, struct findings *findings)
{
    void *library = dlopen("libbloompw.so.1", RTLD_NOW | RTLD_NODELETE);

    if (!library) {
        problem(findings, "install libbloompw", "bloompw-cracklib asks only cracklib: %s",
                dlerror());
        return;
    }
    dlclose(library);
    all_right(findings, "bloompw-cracklib is in force: programs that ask cracklib get our verdict");
    if (!pwquality_asks_cracklib(pwquality))
        warning(findings, "libpwquality has dictcheck=0, so it goes round bloompw-cracklib");
}

void check_cracklib(const struct stack *password_stack, struct findings *findings)
{
    const struct rule *ours = find_role(password_stack, ROLE_OURS), *pwquality = NULL;
    bool is_named = false;

    for (size_t i = password_stack->count; i-- > 0;)
        if (rule_is(&password_stack->rules[i], "pam_pwquality.so"))
            pwquality = &password_stack->rules[i];
    read_lines("/etc/ld.so.conf.d/*.conf", take_directory, &is_named);
    if (is_in_force())
        check_wrapper(pwquality, findings);
    else if (is_named && access(WRAPPER, F_OK) == 0)
        problem(findings,
                "run \"ldconfig\"; its file in /etc/ld.so.conf.d must come before the others",
                "bloompw-cracklib is installed, but is not in force: programs find another "
                "libcrack.so.2");
    else if (pwquality && ours && pwquality < ours)
        hint(findings,
             "%s: below pam_pwquality.so a refused user gets no second try; the package "
             "bloompw-cracklib gives them one",
             pwquality->place);
}
