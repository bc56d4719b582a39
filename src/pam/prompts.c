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
static const char *type_of_token(pam_handle_t *pamh)
{
    const char *type = step_item(pamh, PAM_AUTHTOK_TYPE);

    return type ? type : "";
}

static bool is_prompt_with_type(const char *prompt, const char *type)
{
    char text[MESSAGE_MAX], old_text[MESSAGE_MAX];

    snprintf(text, sizeof text, dgettext(LIBPAM, "New %s password: "), type);
    /* Before Linux-PAM 1.4, this one served with a type and without. */
    snprintf(old_text, sizeof old_text, dgettext(LIBPAM, "New %s%spassword: "), type,
             type[0] ? " " : "");
    return strncmp(prompt, text, sizeof text - 1) == 0 ||
           strncmp(prompt, old_text, sizeof old_text - 1) == 0;
}

static enum prompt kind_of_text(const char *prompt, const char *type)
{
    for (size_t i = 0; i < COUNT_OF(fixed_prompts); i++) {
        const char *text = fixed_prompts[i].text;

        /* A module may have been built without its translations. */
        if (strcmp(prompt, text) == 0 ||
            strcmp(prompt, dgettext(fixed_prompts[i].domain, text)) == 0)
            return fixed_prompts[i].kind;
    }
    return is_prompt_with_type(prompt, type) ? PROMPT_FOR_STACK : PROMPT_OTHER;
}

/* A translation may ask for both passwords in the same words, as libpam's Georgian does. */
static bool may_be_for_current(pam_handle_t *pamh, const char *prompt)
{
    char text[MESSAGE_MAX];

    if (step_item(pamh, PAM_OLDAUTHTOK))
        return false;
    snprintf(text, sizeof text, dgettext(LIBPAM, "Current %s password: "), type_of_token(pamh));
    return strncmp(prompt, text, sizeof text - 1) == 0 ||
           strcmp(prompt, dgettext(LIBPAM, "Current password: ")) == 0;
}

enum prompt prompt_kind(pam_handle_t *pamh, const struct pam_message *message)
{
    if (message->msg_style != PAM_PROMPT_ECHO_OFF || !message->msg)
        return PROMPT_OTHER;

    enum prompt kind = kind_of_text(message->msg, type_of_token(pamh));

    if (kind == PROMPT_FOR_STACK && may_be_for_current(pamh, message->msg))
        return PROMPT_FOR_MODULE;
    return kind;
}
