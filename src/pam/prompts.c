/* SPDX-License-Identifier: BSD-3-Clause */
#include "pam/prompts.h"

#include "filter/bytes.h"
#include "pam/step.h"

#include <libintl.h>
#include <stdio.h>
#include <string.h>

#define LIBPAM "Linux-PAM"

/* Each with the catalogue that translates it. */
static const struct {
    const char *domain, *text;
    enum prompt kind;
} fixed_prompts[] = {
    {.domain = LIBPAM, .text = "New password: ", .kind = PROMPT_FOR_STACK},
    {.domain = "passwdqc", .text = "Enter new password: ", .kind = PROMPT_FOR_STACK},
    {.domain = "sssd", .text = "New Password: ", .kind = PROMPT_FOR_MODULE},
    {.domain = "pam_winbind", .text = "Enter new NT password: ", .kind = PROMPT_FOR_MODULE},
    {.domain = "pam_krb5", .text = "Enter new Kerberos password: ", .kind = PROMPT_FOR_MODULE},
};

/* libpam notes a module's authtok_type in the handle before it prompts with it. */
static bool is_prompt_with_type(pam_handle_t *pamh, const char *prompt)
{
    const char *type = step_item(pamh, PAM_AUTHTOK_TYPE);
    char text[MESSAGE_MAX], old_text[MESSAGE_MAX];

    if (!type)
        type = "";
    snprintf(text, sizeof text, dgettext(LIBPAM, "New %s password: "), type);
    /* Before Linux-PAM 1.4, this one served with a type and without. */
    snprintf(old_text, sizeof old_text, dgettext(LIBPAM, "New %s%spassword: "), type,
             type[0] ? " " : "");
    return strncmp(prompt, text, sizeof text - 1) == 0 ||
           strncmp(prompt, old_text, sizeof old_text - 1) == 0;
}

enum prompt prompt_kind(pam_handle_t *pamh, const struct pam_message *message)
{
    if (message->msg_style != PAM_PROMPT_ECHO_OFF || !message->msg)
        return PROMPT_OTHER;
    for (size_t i = 0; i < COUNT_OF(fixed_prompts); i++) {
        const char *text = fixed_prompts[i].text;

        /* A module may have been built without its translations. */
        if (strcmp(message->msg, text) == 0 ||
            strcmp(message->msg, dgettext(fixed_prompts[i].domain, text)) == 0)
            return fixed_prompts[i].kind;
    }
    if (is_prompt_with_type(pamh, message->msg))
        return PROMPT_FOR_STACK;
    return PROMPT_OTHER;
}
