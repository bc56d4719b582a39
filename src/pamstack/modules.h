/* SPDX-License-Identifier: BSD-3-Clause */
/* What is known of other modules: how they get a new password, and what they do with it. */
#ifndef BLOOMPW_PAMSTACK_MODULES_H
#define BLOOMPW_PAMSTACK_MODULES_H

#include "pamstack/stack.h"

#include <sys/types.h>

#define MODULE_FILE "pam_bloompw.so"

enum role {
    ROLE_UNKNOWN,   /* is taken neither to prompt nor to store */
    ROLE_BYSTANDER, /* is known not to */
    ROLE_CONDITION, /* the same, and succeeds only for some users */
    ROLE_IDLE,      /* gives PAM_IGNORE */
    ROLE_PERMIT,
    ROLE_DENY,
    ROLE_OURS,
    ROLE_CHECKER,
    ROLE_STORER,
};

struct module_kind {
    const char *file;
    enum role role;
    bool objects;        /* it has rules of its own, and prompts again after a refusal */
    bool ignores_token;  /* it prompts even if there is a token, unless told to use it */
    bool words_prompts;  /* in its own way, so that our module cannot be relied on to know them */
    bool keeps_refused;  /* an earlier module's token stays, even if this one refuses it */
    bool takes_try;      /* try_authtok and try_first_pass tell it so too */
    bool serves_anybody; /* it gets the token for the next module, whoever the user is */
    bool has_own_users;  /* whose passwords it changes by itself; its role is that for the others */
    bool only_updates;   /* a condition that is not asked in the first pass */
    int failure;         /* what a condition gives when it does not hold */
};

/* Gives each rule its kind. `owner` is the effective user of the process that runs the stack. */
void modules_identify(struct pam_service *service, uid_t owner);

/* Loads each module as libpam would, and marks the rules whose module is missing. */
void modules_load(struct pam_service *service, const struct dialect *dialect);

/* The first rule with this role or this module, or NULL. */
const struct rule *find_role(const struct stack *stack, enum role role);
const struct rule *find_module(const struct stack *stack, const char *file);

/* Reads the service, and finds the first line of its password stack that runs our module. */
const struct rule *find_our_rule(struct pam_service *service, const struct dialect *dialect,
                                 const char *name);

/* Whose files the module would trust. The system's stacks run as root, whoever asks. */
uid_t owner_for(const char *confdir);

/*
 * The rules of pam_pwquality and pam_passwdqc in the password stack of passwd, as their own
 * libraries apply them. NULL if it has neither, or their libraries do not load.
 */
struct checkers *checkers_open(const char *user);

/* The file of cracklib's, if any, for lack of which this line refuses everything. Free it. */
char *pwquality_lacks(const struct rule *rule);

/* The context is what checkers_open() returned. */
bool checkers_accept(void *context, const char *password);

/* Are strict rules assumed, because this user may not read pam_pwquality's? */
bool checkers_are_assumed(const struct checkers *checkers);

void checkers_close(struct checkers *checkers);

#endif
