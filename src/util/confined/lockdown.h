/* SPDX-License-Identifier: BSD-3-Clause */
/* Taking from this process all that parsing does not need, for good. It has one thread so far. */
#ifndef BLOOMPW_UTIL_CONFINED_LOCKDOWN_H
#define BLOOMPW_UTIL_CONFINED_LOCKDOWN_H

#include <stddef.h>

/* The three standard descriptors stay too. */
void close_all_but(const int *kept, size_t count);

/*
 * Gives up root's ids, all capabilities, the terminal, the file system and the calls that lead out
 * of the process, each as far as the system allows. It ends when its parent does.
 */
void lock_down(void);

#endif
