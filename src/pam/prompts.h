/* SPDX-License-Identifier: BSD-3-Clause */
/* Which prompts ask for a new password. Only the exact text counts, so none is taken for one. */
#ifndef BLOOMPW_PAM_PROMPTS_H
#define BLOOMPW_PAM_PROMPTS_H

#include <security/pam_modules.h>

enum prompt {
    PROMPT_OTHER,
    /* For a new password that is handed on to the next module, unless it is refused. */
    PROMPT_FOR_STACK,
    /* For one that may never be handed on, whether the module takes it or not. */
    PROMPT_FOR_MODULE,
};

/* The prompt to type a new password again is PROMPT_OTHER. */
enum prompt prompt_kind(pam_handle_t *pamh, const struct pam_message *message);

#endif
