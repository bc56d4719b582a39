/* SPDX-License-Identifier: BSD-3-Clause */
/*
 * Usage: pam-driver CONFDIR SERVICE USER [login|key-after]
 * One password change, or one login, answered from standard input. With "key-after", a key lets the
 * user in, whether or not the password did.
 */
#include <locale.h>
#include <security/pam_appl.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>

static int converse(int count, const struct pam_message **messages, struct pam_response **responses,
                    void *context)
{
    char line[PAM_MAX_RESP_SIZE + 2];

    (void)context;
    puts(messages[0]->msg);
    *responses = NULL;
    if (messages[0]->msg_style != PAM_PROMPT_ECHO_OFF)
        return PAM_SUCCESS;
    if (count != 1 || !fgets(line, sizeof line, stdin) ||
        !(*responses = calloc(1, sizeof **responses)))
        return PAM_CONV_ERR;
    (*responses)->resp = strndup(line, strcspn(line, "\n"));
    explicit_bzero(line, sizeof line);
    return PAM_SUCCESS;
}

int main(int argc, char **argv)
{
    const struct pam_conv conversation = {.conv = converse, .appdata_ptr = NULL};
    pam_handle_t *pamh;

    setlocale(LC_ALL, "");
    if (argc < 4 || pam_start_confdir(argv[2], argv[3], &conversation, argv[1], &pamh) != 0)
        return 2;

    int result = argc == 4 ? pam_chauthtok(pamh, 0) : pam_authenticate(pamh, 0);
    if (argc > 4 && (result == PAM_SUCCESS || strcmp(argv[4], "key-after") == 0))
        result = pam_acct_mgmt(pamh, 0);
    puts(pam_strerror(pamh, result));
    pam_end(pamh, result);
    return result != PAM_SUCCESS;
}
