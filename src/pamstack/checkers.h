/* SPDX-License-Identifier: BSD-3-Clause */
/* The rules of pam_pwquality and pam_passwdqc, as their own libraries apply them. */
#ifndef BLOOMPW_PAMSTACK_CHECKERS_H
#define BLOOMPW_PAMSTACK_CHECKERS_H

#include "pamstack/stack.h"

struct checkers;

/* Those in the password stack of passwd; NULL if it has neither, or their libraries do not load. */
struct checkers *checkers_open(const char *user);

/* The context is what checkers_open() returned. */
bool checkers_accept(void *context, const char *password);

void checkers_close(struct checkers *checkers);

#endif
