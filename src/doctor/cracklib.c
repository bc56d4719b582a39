/* SPDX-License-Identifier: BSD-3-Clause */
#include "doctor/checks.h"

#include "pamstack/pwquality.h"
#include "paths.h"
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

static bool has_dictcheck(const struct rule *rule)
{
    struct pwquality settings AUTO(pwquality_free) = {.stopped_at = NULL};

    pwquality_read(&settings, PWQUALITY_CONF, rule, &(struct error){.text = ""});
    return settings.of[PWQ_DICTCHECK].number != 0;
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
    const struct rule *pwquality = find_module(password_stack, PWQUALITY_MODULE);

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
    const struct rule *pwquality = find_module(password_stack, PWQUALITY_MODULE);
    char *missing AUTO_FREE = pwquality && !pwquality->flaw ? pwquality_lacks(pwquality) : NULL;

    if (missing)
        problem(findings, "dictionary-missing", pwquality->place,
                "install cracklib's dictionary (cracklib-runtime, or cracklib-dicts), or correct "
                "dictpath",
                "pam_pwquality.so cannot load cracklib's dictionary, as there is no %s, so every "
                "change fails",
                missing);
}
