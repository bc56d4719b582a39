/* SPDX-License-Identifier: BSD-3-Clause */
/*
 * Stands in for pam_unix.so, pam_sss.so, pam_pwquality.so and so on, by the name of its file. What
 * it stores goes into the PAM environment, and HOME there names the one storer that knows the user.
 */
#include "stub.h"
#include "pam/step.h"

#include <security/pam_ext.h>
#include <stdio.h>
#include <string.h>

static const char *new_token(pam_handle_t *pamh, bool may_prompt)
{
    const void *token = NULL;
    const char *typed = NULL;

    if (pam_get_item(pamh, PAM_AUTHTOK, &token) == PAM_SUCCESS && token)
        return token;
    return may_prompt && pam_get_authtok(pamh, PAM_AUTHTOK, &typed, NULL) == PAM_SUCCESS ? typed
                                                                                         : NULL;
}

ENTRY_POINT int pam_sm_chauthtok(pam_handle_t *pamh, int flags, int argc, const char **argv)
{
    const char *home = pam_getenv(pamh, "HOME"), *token;
    bool stores = strcmp(NAME, "pwquality") != 0, objects = strcmp(NAME, "sss") != 0,
         may_prompt = true;
    char setting[128];

    for (int i = 0; i < argc; i++)
        may_prompt &= strcmp(argv[i], "use_authtok") != 0;
    if (stores && home && strcmp(home, NAME) != 0)
        return PAM_USER_UNKNOWN;
    if (flags & PAM_PRELIM_CHECK)
        return PAM_SUCCESS;
    if (!objects && may_prompt)
        token = pam_set_item(pamh, PAM_AUTHTOK, NULL) == PAM_SUCCESS ? new_token(pamh, true) : NULL;
    else
        token = new_token(pamh, may_prompt);
    for (int tries = 1; objects && token && strcmp(token, PICKY) == 0; tries++) {
        pam_set_item(pamh, PAM_AUTHTOK, NULL);
        if (tries == 2)
            return stores ? PAM_AUTHTOK_ERR : PAM_MAXTRIES;
        token = new_token(pamh, may_prompt);
    }
    if (!token)
        return PAM_AUTHTOK_ERR;
    snprintf(setting, sizeof setting, "%s %s=1", NAME, token);
    return stores ? pam_putenv(pamh, setting) : PAM_SUCCESS;
}
