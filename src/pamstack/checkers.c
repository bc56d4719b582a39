/* SPDX-License-Identifier: BSD-3-Clause */
#include "pamstack/modules.h"
#include "paths.h"
#include "util/memory.h"
#include "util/system.h"

#include <dlfcn.h>
#include <errno.h>
#include <stdlib.h>
#include <unistd.h>

/* The declarations are those of <pwquality.h> and <passwdqc.h>, which the tool is built without. */
struct checkers {
    const char *user;
    char *missing_dictionary;
    bool are_assumed;
    int pwquality_enforces;
    void *pwquality, *passwdqc; /* their settings, or NULL */
    int (*pwquality_check)(void *settings, const char *password, const char *old, const char *user,
                           void **detail);
    void (*pwquality_free)(void *settings);
    const char *(*passwdqc_check)(const void *settings, const char *password, const char *old,
                                  const void *account);
};

enum { PWQ_SETTING_DICT_PATH = 10, PWQ_SETTING_DICT_CHECK = 15, PWQ_SETTING_ENFORCING = 17 };

/* The real cracklib, which libpwquality then uses too. Our wrapper would judge and log again. */
static void *load_cracklib(void)
{
    void *library = dlopen(REAL_CRACKLIB, RTLD_NOW | RTLD_NODELETE);

    return library ? library : dlopen("libcrack.so.2", RTLD_NOW | RTLD_NODELETE);
}

/* The file of cracklib's dictionary that these settings need and that cannot be read, or NULL. */
static char *find_missing_dictionary(void *cracklib, void *library, void *settings)
{
    int (*get_number)(void *settings, int which, int *value);
    int (*get_text)(void *settings, int which, const char **value);
    const char *(*get_default)(void);
    const char *path = NULL;
    int is_used = 1;

    if (!LOAD(library, "pwquality_get_int_value", get_number) ||
        !LOAD(library, "pwquality_get_str_value", get_text) ||
        !LOAD(cracklib, "GetDefaultCracklibDict", get_default))
        return NULL;
    get_number(settings, PWQ_SETTING_DICT_CHECK, &is_used);
    get_text(settings, PWQ_SETTING_DICT_PATH, &path);
    if (!path || !path[0])
        path = get_default();

    char *index AUTO_FREE = format_string("%s.pwi", path);
    char *words AUTO_FREE = format_string("%s.pwd", path);
    char *packed AUTO_FREE = format_string("%s.pwd.gz", path);
    if (is_used && access(index, R_OK) != 0)
        return format_string("%s", index);
    if (is_used && access(words, R_OK) != 0 && access(packed, R_OK) != 0)
        return format_string("%s", words);
    return NULL;
}

static void open_pwquality(struct checkers *checkers, const struct rule *rule)
{
    void *cracklib = rule ? load_cracklib() : NULL;
    void *library = rule ? dlopen("libpwquality.so.1", RTLD_NOW | RTLD_NODELETE) : NULL;
    void *(*create)(void);
    int (*read_files)(void *settings, const char *path, void **detail);
    int (*set)(void *settings, const char *option);
    int (*get_number)(void *settings, int which, int *value);

    if (!LOAD(library, "pwquality_default_settings", create) ||
        !LOAD(library, "pwquality_read_config", read_files) ||
        !LOAD(library, "pwquality_set_option", set) ||
        !LOAD(library, "pwquality_get_int_value", get_number) ||
        !LOAD(library, "pwquality_check", checkers->pwquality_check) ||
        !LOAD(library, "pwquality_free_settings", checkers->pwquality_free) ||
        !(checkers->pwquality = create()))
        return;
    if (read_files(checkers->pwquality, NULL, NULL) != 0 && geteuid() != 0) {
        checkers->are_assumed = true;
        set(checkers->pwquality, "minclass=4");
        set(checkers->pwquality, "maxclassrepeat=4");
    }
    for (int i = 0; i < rule->argc; i++)
        set(checkers->pwquality, rule->argv[i]);
    get_number(checkers->pwquality, PWQ_SETTING_ENFORCING, &checkers->pwquality_enforces);
    checkers->missing_dictionary = find_missing_dictionary(cracklib, library, checkers->pwquality);
    if (checkers->missing_dictionary)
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
    struct pam_service service AUTO(service_free) = {0};

    checkers->user = user;
    service_read(&service, &dialect, "passwd", &(struct error){.text = ""});
    open_pwquality(checkers, find_module(&service.stacks[STACK_PASSWORD], "pam_pwquality.so"));
    open_passwdqc(checkers, find_module(&service.stacks[STACK_PASSWORD], "pam_passwdqc.so"));
    if (checkers->pwquality || checkers->passwdqc)
        return checkers;
    free(checkers);
    return NULL;
}

char *pwquality_lacks(const struct rule *rule)
{
    struct checkers *checkers = allocate(1, sizeof *checkers);
    char *path = NULL;

    open_pwquality(checkers, rule);
    if (checkers->missing_dictionary && checkers->pwquality_enforces && !checkers->are_assumed &&
        access(checkers->missing_dictionary, F_OK) != 0 && errno == ENOENT)
        path = format_string("%s", checkers->missing_dictionary);
    checkers_close(checkers);
    return path;
}

bool checkers_accept(void *context, const char *password)
{
    const struct checkers *checkers = context;

    return (!checkers->pwquality || checkers->pwquality_check(checkers->pwquality, password, NULL,
                                                              checkers->user, NULL) >= 0) &&
           (!checkers->passwdqc ||
            !checkers->passwdqc_check(checkers->passwdqc, password, NULL, NULL));
}

bool checkers_are_assumed(const struct checkers *checkers)
{
    return checkers && checkers->are_assumed;
}

void checkers_close(struct checkers *checkers)
{
    if (!checkers)
        return;
    if (checkers->pwquality)
        checkers->pwquality_free(checkers->pwquality);
    free(checkers->passwdqc);
    free(checkers->missing_dictionary);
    free(checkers);
}
