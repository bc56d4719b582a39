/* SPDX-License-Identifier: BSD-3-Clause */
/* Trying guesses against all the hashes of one unsalted scheme at once. */
#ifndef BLOOMPW_AUDIT_SIEVE_H
#define BLOOMPW_AUDIT_SIEVE_H

#include "audit/guesses/guesses.h"
#include "audit/targets.h"
#include "audit/tuned/md4.h"

struct sieve {
    const struct target *items; /* in the order of their digests */
    size_t count;
    const struct scheme *scheme;
    nt_kernel *kernel; /* or NULL */
    uint8_t *marks;    /* a bit for the beginning of each digest; few guesses get past them */
    uint32_t mask;
    uint32_t *slots; /* those beginnings in a table, which hardly any wrong guess gets past */
    size_t slot_count;
};

void sieve_open(struct sieve *sieve, const struct target *items, size_t count);

/* Wipes the marks. */
void sieve_close(struct sieve *sieve);

/* One thread's guesses on their way through a sieve. */
struct sifting *sifting_begin(const struct sieve *sieve, struct workspace *workspace);

/* Each hash that a guess matches gets its result, by the time that sifting_end() returns. */
void sift(struct sifting *sifting, struct span guess);
void sift_all(struct sifting *sifting, struct guess_cursor *cursor);

/* Wipes and frees it too. */
void sifting_end(struct sifting *sifting);

#endif
