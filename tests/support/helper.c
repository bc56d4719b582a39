/* SPDX-License-Identifier: BSD-3-Clause */
/*
 * A PAM module that plays the neighbours of the one under test.
 *   ask      prompts for the token, as an earlier checker or an authenticator would
 *   drop     clears the token, as a checker does that refuses it
 *   prompt=X asks with this text, after a line of information, and makes the answer the token
 *   old=X    sets the old token
 *   show     puts the token into the PAM environment as TOKEN
 *   unix     says, as pam_unix does, that it has checked the password
 *   current  asks for the old token in the first pass, as pam_unix does
 *   fail     fails a change, and leaves the file "ran" to show that it was called
 */
#include "pam/step.h"

#include <fcntl.h>
#include <security/pam_ext.h>
#include <security/pam_modules.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>
#include <unistd.h>

static int success = PAM_SUCCESS;

static bool ask_with(pam_handle_t *pamh, const char *text)
{
    const struct pam_message messages[] = {{.msg_style = PAM_TEXT_INFO, .msg = "Attention."},
                                           {.msg_style = PAM_PROMPT_ECHO_OFF, .msg = text}};
    const struct pam_conv *conversation = NULL;
    struct pam_response *responses = NULL;

    pam_get_item(pamh, PAM_CONV, (const void **)&conversation);
    if (conversation->conv(2, (const struct pam_message *[]){messages, messages + 1}, &responses,
                           conversation->appdata_ptr) != PAM_SUCCESS)
        return false;
    pam_set_item(pamh, PAM_AUTHTOK, responses[1].resp);
    free(responses[1].resp);
    free(responses);
    return true;
}

static int play(pam_handle_t *pamh, int argc, const char **argv)
{
    for (int i = 0; i < argc; i++) {
        const void *shown = NULL;
        const char *asked;
        char setting[2048];

        if (strcmp(argv[i], "ask") == 0 &&
            pam_get_authtok(pamh, PAM_AUTHTOK, &asked, NULL) != PAM_SUCCESS)
            return PAM_AUTHTOK_ERR;
        if (strcmp(argv[i], "drop") == 0)
            pam_set_item(pamh, PAM_AUTHTOK, NULL);
        if (strncmp(argv[i], "prompt=", 7) == 0 && !ask_with(pamh, argv[i] + 7))
            return PAM_AUTHTOK_ERR;
        if (strcmp(argv[i], "unix") == 0)
            pam_set_data(pamh, "unix_setcred_return", &success, NULL);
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
    for (int i = 0; i < argc; i++) {
        const char *old;

        if (strcmp(argv[i], "current") == 0 &&
            pam_get_authtok(pamh, PAM_OLDAUTHTOK, &old, NULL) != PAM_SUCCESS)
            return PAM_AUTHTOK_ERR;
        if (strcmp(argv[i], "fail") == 0) {
            close(creat("ran", 0600));
            return PAM_AUTHTOK_ERR;
        }
    }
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
