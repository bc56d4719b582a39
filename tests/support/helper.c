/*
 * A PAM module that plays the neighbours of the one under test.
 *   ask      prompts for the token, as an earlier checker or an authenticator would
 *   old=X    sets the old token
 *   show     puts the token into the PAM environment as TOKEN
 */
#include "pam/step.h"

#include <security/pam_ext.h>
#include <security/pam_modules.h>
#include <stdio.h>
#include <string.h>

static int play(pam_handle_t *pamh, int argc, const char **argv)
{
    for (int i = 0; i < argc; i++) {
        const void *shown = NULL;
        const char *asked;
        char setting[2048];

        if (strcmp(argv[i], "ask") == 0 &&
            pam_get_authtok(pamh, PAM_AUTHTOK, &asked, NULL) != PAM_SUCCESS)
            return PAM_AUTHTOK_ERR;
        if (strncmp(argv[i], "old=", 4) == 0)
            pam_set_item(pamh, PAM_OLDAUTHTOK, argv[i] + 4);
        if (strcmp(argv[i], "show") == 0 &&
            pam_get_item(pamh, PAM_AUTHTOK, &shown) == PAM_SUCCESS) {
            snprintf(setting, sizeof setting, "TOKEN=%s", shown ? (const char *)shown : "(none)");
            pam_putenv(pamh, setting);
        }
    }
    return PAM_SUCCESS;
}

ENTRY_POINT int pam_sm_chauthtok(pam_handle_t *pamh, int flags, int argc, const char **argv)
{
    return flags & PAM_PRELIM_CHECK ? PAM_SUCCESS : play(pamh, argc, argv);
}

ENTRY_POINT int pam_sm_authenticate(pam_handle_t *pamh, int flags, int argc, const char **argv)
{
    (void)flags;
    return play(pamh, argc, argv);
}

ENTRY_POINT int pam_sm_setcred(pam_handle_t *pamh, int flags, int argc, const char **argv)
{
    (void)pamh, (void)flags, (void)argc, (void)argv;
    return PAM_SUCCESS;
}
