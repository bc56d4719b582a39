/* SPDX-License-Identifier: BSD-3-Clause */
/* Between tests/support/faulty.c and the program that loads the module which contains it. */
#ifndef BLOOMPW_TESTS_FAULTY_H
#define BLOOMPW_TESTS_FAULTY_H

#include <stdbool.h>

/* Is asked before each call to a wrapped function. */
__attribute__((visibility("default"))) bool should_fail(const char *function);

#endif
