/* SPDX-License-Identifier: BSD-3-Clause */
/*
 * Other modules prompt for new passwords too, above our line and below it. A watch stands between
 * them and the caller's conversation until pam_chauthtok() returns, and sees those prompts. It
 * keeps no answer, and passes every other message on untouched.
 */
#ifndef BLOOMPW_PAM_WATCH_H
#define BLOOMPW_PAM_WATCH_H

#include "pam/step.h"

struct watch;

/* Puts a watch in front of the conversation. The handle owns it. NULL if there is no memory. */
struct watch *watch_begin(pam_handle_t *pamh);

/* Has any module of this change, ours too, asked for a new password that it would hand on? */
bool watch_saw_prompt(const struct watch *watch);

/* Returns PAM_SUCCESS, PAM_TRY_AGAIN after a refusal, or PAM_AUTHTOK_ERR after a fault. */
typedef int review_function(const struct pam_step *step, const char *password);

/*
 * From now on, a module that asks for a new password gets only one that `review` accepts. The user
 * has so many tries for each prompt. The watch takes over the step's settings.
 */
void watch_review(struct watch *watch, struct pam_step *step, review_function *review, int tries);

/* From now on, a module that asks for a new password gets none. */
void watch_bar(struct watch *watch);

#endif
