/* SPDX-License-Identifier: BSD-3-Clause */
/* Keyboard layouts of other scripts, as disguises of what the same keys give on a Latin one. */
#ifndef BLOOMPW_GUESS_LAYOUTS_H
#define BLOOMPW_GUESS_LAYOUTS_H

#include "guess/glyphs.h"

/* Sets each glyph's `latin_key` and `ends_key`, if the string has a letter of such a layout. */
void find_latin_keys(struct glyphs *glyphs);

#endif
