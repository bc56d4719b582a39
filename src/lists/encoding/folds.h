/* SPDX-License-Identifier: BSD-3-Clause */
/* Folding text by a table of the characters that were met before, which is far faster. */
#ifndef BLOOMPW_LISTS_ENCODING_FOLDS_H
#define BLOOMPW_LISTS_ENCODING_FOLDS_H

#include "lists/lines.h"

/* Zero it to start. It has the alphabets of Europe and the Near East: all that takes two bytes. */
struct known_folds {
    struct known_fold {
        uint8_t size; /* 0 if it is not yet known, and more than fits if its neighbours matter */
        char bytes[7];
    } of[0x800];
};

/*
 * Gives what text_normalise() gives for TEXT_FOLDED, or is false. `text` is at most PASSWORD_MAX
 * bytes, or three times that if it was recoded.
 */
bool fold_by_character(struct known_folds *known, struct span text, struct text *out);

#endif
