/* SPDX-License-Identifier: BSD-3-Clause */
/* Letters that pass for Latin ones: those with a stroke or a hook, and Greek and Cyrillic twins. */
#ifndef BLOOMPW_GUESS_TWINS_H
#define BLOOMPW_GUESS_TWINS_H

#include <stdint.h>
#include <wchar.h>

/* For a folded letter without accents. The first two places of the result are a letter or 0. */
const wchar_t *latin_twins(int32_t point);

#endif
