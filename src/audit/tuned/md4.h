/* SPDX-License-Identifier: BSD-3-Clause */
/*
 * The NT hashes of one head with many tails at once. The tails are laid out once for all heads, and
 * a head once for all tails. Every kernel gives the same as Nettle.
 */
#ifndef BLOOMPW_AUDIT_TUNED_MD4_H
#define BLOOMPW_AUDIT_TUNED_MD4_H

#include "lists/span.h"

/* So many units of UTF-16 fit one block of MD4, with two in each word. */
enum { UNITS_MAX = 27, TEXT_WORDS = 14, LANES = 16, ROWS = 256 };

struct units {
    uint32_t words[TEXT_WORDS];
    uint32_t count; /* over UNITS_MAX if the text is too long, or needs more than one unit a sign */
};

void units_of(struct span text, struct units *units);

/* The tails. Zero it to start, and set `count` and `longest` to 0 to use it again. */
struct rows {
    /* For heads of an even and of an odd length. A head takes the place of some of the zeros in
     * front. */
    struct {
        uint32_t words[2][2 * TEXT_WORDS][LANES];
    } groups[ROWS / LANES];
    uint32_t counts[ROWS];
    size_t count;
    uint32_t longest;
    struct units latest; /* here, so that it is wiped with the rest */
};

void rows_add(struct rows *rows, struct span tail);

/* Call it after the last tail, unless every head is empty. */
void rows_finish(struct rows *rows);

/*
 * Gives the first four bytes of each hash, as a little-endian number. The head must have at most
 * UNITS_MAX units. Where it has more together with the tail, the number means nothing.
 */
typedef void nt_kernel(const struct units *head, const struct rows *rows,
                       uint32_t beginnings[ROWS]);

/* The kernels that this processor may run, the best at rank 0, and then NULL. The last is portable.
 */
nt_kernel *nt_kernel_of(unsigned rank);

#endif
