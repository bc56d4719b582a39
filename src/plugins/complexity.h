/* SPDX-License-Identifier: BSD-3-Clause */
/* Samba's own rule for a password, which it does not apply while it runs a script. */
#ifndef BLOOMPW_PLUGINS_COMPLEXITY_H
#define BLOOMPW_PLUGINS_COMPLEXITY_H

#include <stdbool.h>

/* Is it UTF-8 with three of five classes: capitals, small letters, digits, signs, and the rest? */
bool is_complex_for_samba(const char *password);

#endif
