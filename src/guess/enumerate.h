/* SPDX-License-Identifier: BSD-3-Clause */
/*
 * Lists the texts that a part of a password may be a disguise of, for a vocabulary that can only
 * be asked. Nothing tells which beginnings lead to a word, so only readings of one habit are tried.
 */
#ifndef BLOOMPW_GUESS_ENUMERATE_H
#define BLOOMPW_GUESS_ENUMERATE_H

#include "guess/reading.h"

enum { STEPS_MAX = 1024 };

/* The caller sets the first four members. */
struct enumeration {
    const struct glyphs *glyphs;
    bool backwards;
    void (*reach)(void *context, const struct reading *reading, struct stretch stretch);
    void *context;

    /* A reading's node is its last step. Step 0 is the empty text. */
    struct {
        uint32_t before;
        int32_t point;
    } steps[STEPS_MAX];
    uint32_t step_count;
};

/* Shows `reach` each whole reading that begins at glyph `first`, or, backwards, ends with it. */
void enumerate_from(struct enumeration *enumeration, int first);

/* Writes what a reading says, while `reach` is being shown it. */
void enumerated_text(const struct enumeration *enumeration, const struct reading *reading,
                     struct text *out);

#endif
