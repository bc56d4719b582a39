/* SPDX-License-Identifier: BSD-3-Clause */
/* The Latin keyboards, for the walks that the estimate finds and those that the audit tries. */
#ifndef BLOOMPW_GUESS_KEYBOARD_H
#define BLOOMPW_GUESS_KEYBOARD_H

#include <wchar.h>

enum { KEYBOARDS = 5, USUAL_KEYBOARDS = 3, KEY_ROWS = 4, KEY_COLUMNS = 15 };

/*
 * The plain rows, and then the shifted ones, which leave out the capitals. Each row lies half a key
 * to the right of the one above. A space is a gap.
 */
extern const wchar_t keyboards[KEYBOARDS][2 * KEY_ROWS][KEY_COLUMNS];

#endif
