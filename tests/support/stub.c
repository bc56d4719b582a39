/* SPDX-License-Identifier: BSD-3-Clause */
/*
 * Stands in for pam_unix.so, pam_sss.so, pam_pwquality.so and so on, by the name of its file. What
 * it stores goes into the PAM environment, and HOME there names the one storer that knows the user.
 */
#include "stub.h"
#include "pam/step.h"

#include <security/pam_ext.h>
#include <stdio.h>
#include <stdlib.h>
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

/* With a prompt that pam_bloompw does not know. */
static const char *own_token(pam_handle_t *pamh)
{
    char *typed = NULL;

    pam_prompt(pamh, PAM_PROMPT_ECHO_OFF, &typed, "The directory's new secret: ");
    pam_set_item(pamh, PAM_AUTHTOK, typed);
    free(typed);
    return new_token(pamh, false);
}

static bool is_refused(const char *token, bool stores)
{
    return token && (strcmp(token, PICKY) == 0 || (!stores && strcmp(token, USED) == 0));
}

static void note(pam_handle_t *pamh, const char *event, const char *token)
{
    char setting[128];

    snprintf(setting, sizeof setting, "%s %s=1", event, token);
    pam_putenv(pamh, setting);
}

ENTRY_POINT int pam_sm_chauthtok(pam_handle_t *pamh, int flags, int argc, const char **argv)
{
    const char *home = pam_getenv(pamh, "HOME"), *token;
    bool stores = strcmp(NAME, "pwquality") != 0, objects = strcmp(NAME, "sss") != 0,
         may_prompt = true;

    for (int i = 0; i < argc; i++)
        may_prompt &= strcmp(argv[i], "use_authtok") != 0;
    if (stores && home && strcmp(home, NAME) != 0)
        return PAM_USER_UNKNOWN;
    if (flags & PAM_PRELIM_CHECK)
        return PAM_SUCCESS;
    if (!objects && may_prompt)
        token = own_token(pamh);
    else
        token = new_token(pamh, may_prompt);
    for (int tries = 1; objects && is_refused(token, stores); tries++) {
        if (!stores)
            note(pamh, "refused", token);
        pam_set_item(pamh, PAM_AUTHTOK, NULL);
        if (tries == 2)
            return stores ? PAM_AUTHTOK_ERR : PAM_MAXTRIES;
        token = new_token(pamh, may_prompt);
    }
    if (!token)
        return PAM_AUTHTOK_ERR;
    if (stores)
        note(pamh, NAME, token);
    return PAM_SUCCESS;
}
