/* SPDX-License-Identifier: BSD-3-Clause */
#include "doctor/checks.h"

#include "paths.h"
#include "policy/options.h"
#include "util/memory.h"
#include "util/system.h"

#include <dlfcn.h>
#include <glob.h>
#include <stdlib.h>
#include <string.h>
#include <unistd.h>

#define NAME "bloompw-cracklib"
#define WRAPPER WRAPPER_DIR "/libcrack.so.2"

bool wrapper_is_in_force(void)
{
    void *library = dlopen("libcrack.so.2", RTLD_LAZY | RTLD_NODELETE);
    Dl_info found;

    return library && dladdr(dlsym(library, "FascistCheck"), &found) &&
           strstr(found.dli_fname, "/bloompw-cracklib/");
}

static bool is_named_to_linker(void)
{
    glob_t files AUTO(globfree) = {.gl_pathc = 0};
    bool is_named = false;

    glob("/etc/ld.so.conf.d/*.conf", 0, NULL, &files);
    for (size_t i = 0; i < files.gl_pathc; i++) {
        FILE *file AUTO_CLOSE = fopen(files.gl_pathv[i], "re");
        char line[1024];

        while (file && fgets(line, sizeof line, file))
            is_named |= line[strspn(line, " \t")] != '#' && strstr(line, NAME);
    }
    return is_named;
}

/* The module's line, if there is one, overrides the files. See pwquality.conf(5). */
static bool has_dictcheck(const struct rule *rule)
{
    char *in_files AUTO_FREE = setting_in(
        STRINGS_OF("/etc/security/pwquality.conf.d/*.conf", "/etc/security/pwquality.conf"),
        "dictcheck", false);
    const char *value = in_files ? in_files : "1";

    for (int i = 0; rule && i < rule->argc; i++)
        if (starts_with_word(rule->argv[i], "dictcheck="))
            value = strchr(rule->argv[i], '=') + 1;
    return strtol(value, NULL, 10) != 0;
}

static bool check_wrapper(struct host *host, const struct rule *pwquality)
{
    static char place[] = NAME;

    if (!dlopen("libbloompw.so.1", RTLD_NOW)) {
        problem(host->findings, "wrapper-broken", NAME, "install libbloompw",
                NAME " refuses every password: %s", dlerror());
        return false;
    }
    all_right(host->findings, "wrapper-in-force", NAME,
              NAME " is in force: programs that ask cracklib get our verdict");
    /* It has the settings of a line without options, whatever our own line says. */
    if (host->is_live)
        check_health(host, &(struct rule){.place = place}, STACK_SESSION, false);

    bool is_asked = has_dictcheck(pwquality);
    if (!is_asked)
        warning(host->findings, "wrapper-bypassed", "libpwquality",
                "libpwquality has dictcheck=0, so it goes round " NAME);
    return is_asked;
}

bool check_cracklib(struct host *host, const struct stack *password_stack)
{
    const struct rule *ours = find_role(password_stack, ROLE_OURS);
    const struct rule *pwquality = find_module(password_stack, "pam_pwquality.so");

    if (host->has_wrapper)
        return check_wrapper(host, pwquality) && pwquality;
    if (is_named_to_linker() && access(WRAPPER, F_OK) == 0)
        problem(host->findings, "wrapper-not-in-force", NAME,
                "run \"ldconfig\"; its file in /etc/ld.so.conf.d must come before the others",
                NAME " is installed, but is not in force: programs find another libcrack.so.2");
    else if (pwquality && ours && pwquality < ours)
        hint(host->findings, "no-second-try", pwquality->place,
             "below pam_pwquality.so a refused user gets no second try; the package " NAME
             " gives them one");
    return false;
}

void check_dictionary(const struct stack *password_stack, struct findings *findings)
{
    const struct rule *pwquality = find_module(password_stack, "pam_pwquality.so");
    char *missing AUTO_FREE = pwquality && !pwquality->flaw ? pwquality_lacks(pwquality) : NULL;

    if (missing)
        problem(findings, "dictionary-missing", pwquality->place,
                "install cracklib's dictionary (cracklib-runtime, or cracklib-dicts), or correct "
                "dictpath",
                "pam_pwquality.so cannot load cracklib's dictionary, as there is no %s, so every "
                "change fails",
                missing);
}
