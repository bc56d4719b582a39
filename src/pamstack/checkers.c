/* SPDX-License-Identifier: BSD-3-Clause */
#include "pamstack/modules.h"
#include "util/system.h"

#include <dlfcn.h>
#include <stdlib.h>
#include <unistd.h>

/* The declarations are those of <pwquality.h> and <passwdqc.h>, which the tool is built without. */
struct checkers {
    const char *user;
    void *pwquality, *passwdqc; /* their settings, or NULL */
    int (*pwquality_check)(void *settings, const char *password, const char *old, const char *user,
                           void **detail);
    void (*pwquality_free)(void *settings);
    const char *(*passwdqc_check)(const void *settings, const char *password, const char *old,
                                  const void *account);
};

static void open_pwquality(struct checkers *checkers, const struct rule *rule)
{
    void *library = rule ? dlopen("libpwquality.so.1", RTLD_NOW | RTLD_NODELETE) : NULL;
    void *(*create)(void);
    int (*read_files)(void *settings, const char *path, void **detail);
    int (*set)(void *settings, const char *option);

    if (!LOAD(library, "pwquality_default_settings", create) ||
        !LOAD(library, "pwquality_read_config", read_files) ||
        !LOAD(library, "pwquality_set_option", set) ||
        !LOAD(library, "pwquality_check", checkers->pwquality_check) ||
        !LOAD(library, "pwquality_free_settings", checkers->pwquality_free) ||
        !(checkers->pwquality = create()))
        return;
    if (read_files(checkers->pwquality, NULL, NULL) != 0 && geteuid() != 0) {
        note("you may not read the settings of pam_pwquality, so strict ones are assumed");
        set(checkers->pwquality, "minclass=4");
        set(checkers->pwquality, "maxclassrepeat=4");
    }
    for (int i = 0; i < rule->argc; i++)
        set(checkers->pwquality, rule->argv[i]);
    /* The dictionary check knows no passphrase, and may be our own verdict again. */
    set(checkers->pwquality, "dictcheck=0");
}

static void open_passwdqc(struct checkers *checkers, const struct rule *rule)
{
    enum { SETTINGS_BYTES_MAX = 4096 };
    void *library = rule ? dlopen("libpasswdqc.so.1", RTLD_NOW | RTLD_NODELETE) : NULL;
    void (*reset)(void *settings);
    int (*parse)(void *settings, char **complaint, int argc, const char *const *argv);
    char *complaint AUTO_FREE = NULL;

    if (!LOAD(library, "passwdqc_params_reset", reset) ||
        !LOAD(library, "passwdqc_params_parse", parse) ||
        !LOAD(library, "passwdqc_check", checkers->passwdqc_check))
        return;
    reset(checkers->passwdqc = allocate(SETTINGS_BYTES_MAX, 1));
    parse(checkers->passwdqc, &complaint, rule->argc, rule->argv);
}

struct checkers *checkers_open(const char *user)
{
    struct checkers *checkers = allocate(1, sizeof *checkers);
    struct dialect dialect = installed_dialect();
    struct pam_service service AUTO(service_free);

    checkers->user = user;
    service_read(&service, &dialect, "passwd", &(struct error){.text = ""});
    open_pwquality(checkers, find_module(&service.stacks[STACK_PASSWORD], "pam_pwquality.so"));
    open_passwdqc(checkers, find_module(&service.stacks[STACK_PASSWORD], "pam_passwdqc.so"));
    if (checkers->pwquality || checkers->passwdqc)
        return checkers;
    free(checkers);
    return NULL;
}

bool checkers_accept(void *context, const char *password)
{
    const struct checkers *checkers = context;

    return (!checkers->pwquality || checkers->pwquality_check(checkers->pwquality, password, NULL,
                                                              checkers->user, NULL) >= 0) &&
           (!checkers->passwdqc ||
            !checkers->passwdqc_check(checkers->passwdqc, password, NULL, NULL));
}

void checkers_close(struct checkers *checkers)
{
    if (checkers && checkers->pwquality)
        checkers->pwquality_free(checkers->pwquality);
    if (checkers)
        free(checkers->passwdqc);
    free(checkers);
}
